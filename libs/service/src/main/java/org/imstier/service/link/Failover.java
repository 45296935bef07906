package org.imstier.service.link;

import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.data.Latest;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.base.Result;
import org.imstier.diameter.node.DiameterNode;
import org.jspecify.annotations.Nullable;

/**
 * Sends one request through each of several neighbours in turn, until one has a way to its destination (RFC 6733 5.5.4,
 * 7.1.3).
 */
public final class Failover {
    private final DiameterNode node;
    private final Iterator<DiameterIdentity> neighbours;
    private final CompletableFuture<DiameterMessage> outcome = new CompletableFuture<>();

    /** The loss of a link with the request on it. After that nobody may say that the request was not delivered. */
    private volatile @Nullable Throwable doubt;

    private Failover(DiameterNode node, List<DiameterIdentity> neighbours) {
        this.node = node;
        this.neighbours = neighbours.iterator();
    }

    /**
     * @param neighbours at least one
     * @return as {@link DiameterNode#send}
     */
    public static CompletableFuture<DiameterMessage> send(
            DiameterNode node, List<DiameterIdentity> neighbours, DiameterMessage request) {
        Failover failover = new Failover(node, neighbours);
        failover.attempt(request);
        return failover.outcome;
    }

    @SuppressWarnings("FutureReturnValueIgnored")
    private void attempt(DiameterMessage request) {
        CompletableFuture<DiameterMessage> attempt =
                node.send(neighbours.next(), doubt == null ? request : request.asRetransmission());
        // The caller's time limit completes the outcome, and the link is to forget the request then.
        outcome.whenComplete((answer, failure) -> attempt.cancel(false));
        attempt.whenComplete((answer, failure) -> {
            if (failure == null && !answer.hasResult(Result.UNABLE_TO_DELIVER)) {
                outcome.complete(answer);
                return;
            }
            if (failure instanceof IOException) {
                doubt = failure;
            }
            Throwable fault = Latest.of(failure, doubt);
            if (neighbours.hasNext() && !outcome.isDone()) {
                attempt(request);
            } else if (fault == null) {
                outcome.complete(answer);
            } else {
                outcome.completeExceptionally(fault);
            }
        });
    }
}
