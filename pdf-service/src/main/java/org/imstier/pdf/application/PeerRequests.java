package org.imstier.pdf.application;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import org.imstier.common.concurrent.UnavailableException;
import org.imstier.common.id.SessionId;
import org.imstier.pdf.application.port.Notifiers;
import org.imstier.pdf.application.port.Pins;
import org.imstier.pdf.application.port.PolicyTrace;
import org.imstier.pdf.domain.af.AfNotice;
import org.imstier.pdf.domain.af.AfSession;
import org.imstier.pdf.domain.procedure.GatewayAnswers;
import org.imstier.pdf.domain.procedure.PeerAnswer;
import org.imstier.pdf.domain.procedure.PeerAnswer.Status;
import org.imstier.pdf.domain.session.GatewayUpdate;
import org.imstier.pdf.domain.session.Subscriber;
import org.imstier.store.pin.Holder;

/** Sends the PDF's own requests (RAR and ASR on Diameter), and turns each answer into an event for its subscriber. */
public record PeerRequests(Notifiers notifiers, Pins pins, PolicyTrace trace, Clock clock) {

    CompletableFuture<UnaryOperator<Subscriber>> send(GatewayUpdate update, Instant decidedAt, Duration timeout) {
        // Rules have no version, so late ones would overwrite those that another PDF has sent since.
        if (update instanceof GatewayUpdate.Rules && clock.instant().isAfter(decidedAt.plus(timeout))) {
            throw new UnavailableException(
                    "storing the rules took longer than the " + timeout.toMillis() + " ms in which they may be sent");
        }
        SessionId id = update.session().id();
        trace.sending(update);
        return notifiers
                .gateways()
                .apply(update.session().ipCan())
                .send(update, decidedAt, timeout)
                .thenCompose(answer -> {
                    trace.answered(update, answer);
                    return answer.status() == Status.UNKNOWN_SESSION
                            ? pins.release(Holder.gatewaySession(id))
                                    .thenApply(released -> subscriber -> subscriber.withoutGatewaySession(id))
                            : completedFuture(
                                    subscriber -> GatewayAnswers.apply(subscriber, update, answer, clock.instant()));
                });
    }

    CompletableFuture<UnaryOperator<Subscriber>> send(AfNotice notice) {
        SessionId id = notice.session().id();
        trace.sending(notice);
        return notifiers
                .afs()
                .send(notice)
                .thenCompose(answer -> answer.status() == Status.UNKNOWN_SESSION
                        ? pins.release(Holder.afSession(id))
                                .thenApply(released -> subscriber -> subscriber.withoutAfSession(id))
                        : completedFuture(subscriber ->
                                subscriber.changeAfSession(id, session -> after(session, notice, answer))));
    }

    /**
     * An event that may have arrived is not repeated, since Kamailio answers none. An abort is repeated until it is
     * answered.
     */
    private AfSession after(AfSession session, AfNotice notice, PeerAnswer answer) {
        return notice instanceof AfNotice.Event event
                ? session.afterEvent(event.notification(), answer.status() != Status.UNDELIVERED, clock.instant())
                : session.afterAbort(answer.isAnswered(), clock.instant());
    }
}
