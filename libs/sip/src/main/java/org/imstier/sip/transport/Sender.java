package org.imstier.sip.transport;

import java.util.concurrent.CompletableFuture;
import org.imstier.sip.message.SipMessage;

/** The transport layer as transactions see it. */
public interface Sender {
    /** Never blocks. Completes on the event loop: when the message is written, or with why it cannot be. */
    CompletableFuture<Void> send(SipMessage message, Hop hop);
}
