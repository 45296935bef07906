package org.imstier.pdf.application.port;

import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.id.SessionId;
import org.imstier.pdf.domain.PeerName;
import org.imstier.pdf.domain.procedure.PeerAnswer;
import org.imstier.pdf.domain.session.GatewayUpdate;

/**
 * Sends the PDF's requests to one kind of gateway. A request that fails completes too, with an answer that says how.
 */
public interface GatewayNotifier {
    /**
     * @param timeout how long after {@code decidedAt} the gateway may still act on it. Then any PDF may send the next
     */
    CompletableFuture<PeerAnswer> send(GatewayUpdate update, Instant decidedAt, Duration timeout);

    /** Sends a request that changes nothing, to learn whether the gateway has the session. */
    CompletableFuture<PeerAnswer> probe(SessionId session, PeerName gateway);
}
