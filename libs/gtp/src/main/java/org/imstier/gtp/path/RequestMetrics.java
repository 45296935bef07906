package org.imstier.gtp.path;

import java.util.concurrent.CompletableFuture;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.monitor.Monitor;
import org.imstier.gtp.codec.Cause;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.codec.MessageType;

/** Tells a monitor how a request has ended. */
final class RequestMetrics {
    private RequestMetrics() {}

    /** Counts a request by its response's cause. An Echo Response has none, and counts as accepted. */
    static void count(Monitor.Exchange exchange, CompletableFuture<GtpMessage> response) {
        Futures.detach(
                response.thenAccept(given -> {
                    Cause cause = given.type() == MessageType.ECHO_RESPONSE ? Cause.REQUEST_ACCEPTED : given.cause();
                    exchange.end(Integer.toString(cause.value()), !cause.isAcceptance());
                }),
                failure -> exchange.end(Monitor.UNANSWERED, true));
    }
}
