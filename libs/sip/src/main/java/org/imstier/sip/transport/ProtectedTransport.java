package org.imstier.sip.transport;

/** Carries the messages of the peers whose addresses have a {@link Protection}. */
public interface ProtectedTransport extends Sender {
    void listen(Receiver receiver);

    void close();
}
