package org.imstier.sip.transport;

import java.util.concurrent.CompletableFuture;
import org.imstier.sip.message.SipMessage;

/** The transport layer as transactions see it. */
public interface Sender {
    /** Never blocks. Completes on the event loop: when the message is written, or with why it cannot be. */
    CompletableFuture<Void> send(SipMessage message, Hop hop);

    /** Sends a message that the caller has encoded already, because it keeps the octets for retransmissions. */
    default CompletableFuture<Void> send(SipMessage message, byte[] encoded, Hop hop) {
        return send(message, hop);
    }

    /** False only if it is known that no connection to the peer is open or being opened. */
    default boolean mayBeConnected(TransportAddress peer) {
        return true;
    }

    /** Is called for a response that came without IPsec to a request that had it, and was dropped. */
    default void onUnprotectedResponse(TransportAddress source) {}
}
