package org.imstier.sip.proxy;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.imstier.sip.message.SipResponse;

/**
 * Sees each response other than 100 before it goes upstream. It always gets a final response, if only one that the
 * proxy made for a timeout, and does not see retransmissions of it. Its methods must not block.
 */
public interface ResponseFilter {
    ResponseFilter NONE = CompletableFuture::completedFuture;

    /** @return the response to send. A failure drops a provisional response, and replaces a final one. */
    CompletableFuture<SipResponse> beforeForwarding(SipResponse response);

    /**
     * Where to try next when every target has failed (RFC 3261 16.5). It is not asked once the request is cancelled.
     */
    default CompletableFuture<Optional<Target>> retarget(SipResponse failure) {
        return completedFuture(Optional.empty());
    }

    /**
     * The filter for the 2xx of other forks, once one has gone upstream. It is kept for half a minute after each call
     * is answered, and should hold few objects.
     */
    default ResponseFilter afterAnswer() {
        return this;
    }
}
