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
    private final Sender sender;
    private final Iterator<DiameterIdentity> neighbours;
    private final CompletableFuture<DiameterMessage> outcome = new CompletableFuture<>();

    /**
     * Set once a link was lost with the request on it. The request may then have been delivered, so no later attempt
     * may report that it was not.
     */
    private volatile @Nullable Throwable linkFailure;

    /** Sends a request to one neighbour, as {@link DiameterNode#send} does. */
    public interface Sender {
        CompletableFuture<DiameterMessage> send(DiameterIdentity neighbour, DiameterMessage request);
    }

    private Failover(Sender sender, List<DiameterIdentity> neighbours) {
        this.sender = sender;
        this.neighbours = neighbours.iterator();
    }

    /**
     * @param neighbours at least one
     * @return as {@link DiameterNode#send}
     */
    public static CompletableFuture<DiameterMessage> send(
            DiameterNode node, List<DiameterIdentity> neighbours, DiameterMessage request) {
        return send(node::send, neighbours, request);
    }

    public static CompletableFuture<DiameterMessage> send(
            Sender sender, List<DiameterIdentity> neighbours, DiameterMessage request) {
        if (neighbours.size() == 1) {
            return sender.send(neighbours.get(0), request);
        }
        Failover failover = new Failover(sender, neighbours);
        failover.attempt(request);
        return failover.outcome;
    }

    @SuppressWarnings("FutureReturnValueIgnored")
    private void attempt(DiameterMessage request) {
        CompletableFuture<DiameterMessage> attempt =
                sender.send(neighbours.next(), linkFailure == null ? request : request.asRetransmission());
        // The caller's time limit completes the outcome, and the link is to forget the request then.
        outcome.whenComplete((answer, failure) -> attempt.cancel(false));
        attempt.whenComplete((answer, failure) -> {
            if (failure == null && !answer.hasResult(Result.UNABLE_TO_DELIVER)) {
                outcome.complete(answer);
                return;
            }
            if (failure instanceof IOException) {
                linkFailure = failure;
            }
            Throwable fault = Latest.of(failure, linkFailure);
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
