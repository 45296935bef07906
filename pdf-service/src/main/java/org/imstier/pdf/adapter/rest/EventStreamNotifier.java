package org.imstier.pdf.adapter.rest;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.id.SessionId;
import org.imstier.pdf.adapter.rest.view.DecisionEvent;
import org.imstier.pdf.application.port.GatewayNotifier;
import org.imstier.pdf.domain.PeerName;
import org.imstier.pdf.domain.procedure.PeerAnswer;
import org.imstier.pdf.domain.procedure.PeerAnswer.Status;
import org.imstier.pdf.domain.session.GatewayUpdate;
import org.imstier.store.feed.GatewayFeeds;
import org.springframework.stereotype.Component;

/** Appends decisions to the event stream of a gateway that uses REST. A stored event counts as accepted. */
@Component
public record EventStreamNotifier(GatewayFeeds feeds) implements GatewayNotifier {

    @Override
    public CompletableFuture<PeerAnswer> send(GatewayUpdate update, Instant decidedAt, Duration timeout) {
        DecisionEvent event = DecisionEvent.of(
                update.session(),
                ((GatewayUpdate.WholeDecision) update).decision().bearer());
        return feeds.append(update.session().gateway().host(), event.type(), event.toJson())
                .thenApply(appended -> PeerAnswer.of(Status.ACCEPTED, ""))
                .exceptionally(failure -> PeerAnswer.of(Status.UNANSWERED, Futures.describe(failure)));
    }

    @Override
    public CompletableFuture<PeerAnswer> probe(SessionId session, PeerName gateway) {
        return completedFuture(PeerAnswer.of(Status.TRY_LATER, "a gateway that reads a stream cannot be asked"));
    }
}
