package org.imstier.pdf.engine;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Clock;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.imstier.common.id.SessionId;
import org.imstier.diameter.af.AbortSessionRequest;
import org.imstier.diameter.af.Notification;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.base.Result;
import org.imstier.pdf.subscriber.AfSession;
import org.imstier.pdf.subscriber.Push;
import org.imstier.pdf.subscriber.Subscriber;
import org.imstier.service.link.MasterLink;
import org.imstier.store.pin.Holder;
import org.imstier.store.pin.PinDirectory;

/** Tells AFs what has become of their bearers, and says what each answer means for the subscriber. */
final class AfPushes {
    private final MasterLink link;
    private final PinDirectory pins;
    private final PolicyTrace trace;
    private final Clock clock;

    AfPushes(MasterLink link, PinDirectory pins, PolicyTrace trace, Clock clock) {
        this.link = link;
        this.pins = pins;
        this.trace = trace;
        this.clock = clock;
    }

    /** An RAR that may have arrived is not repeated: Kamailio answers none. */
    CompletableFuture<UnaryOperator<Subscriber>> send(Push.Notice push) {
        AfSession session = push.session();
        Notification notification = push.notification();
        trace.noteSent(session, push.af(), "RAR", notification.action() + " of flows " + notification.flows());
        return send(
                session,
                notification.toMessage(session.terms().via(), session.id(), link.origin(), push.af()),
                (current, reply) -> current.after(notification, reply.reached(), clock.instant()));
    }

    CompletableFuture<UnaryOperator<Subscriber>> send(Push.Abort push) {
        AfSession session = push.session();
        trace.noteSent(session, push.af(), "ASR", "the session has no bearer left: " + push.cause());
        return send(
                session,
                new AbortSessionRequest(session.id(), push.cause())
                        .toMessage(session.terms().via(), link.origin(), push.af()),
                (current, reply) -> current.afterAbort(reply.result() != null, clock.instant()));
    }

    private CompletableFuture<UnaryOperator<Subscriber>> send(
            AfSession session, DiameterMessage request, BiFunction<AfSession, Reply, AfSession> outcome) {
        SessionId id = session.id();
        return Reply.to(link.send(request))
                .thenCompose(reply -> reply.is(Result.UNKNOWN_SESSION_ID)
                        ? pins.release(Holder.afSession(id))
                                .thenApply(released -> subscriber -> subscriber.withoutAfSession(id))
                        : completedFuture(subscriber ->
                                subscriber.changingAfSession(id, current -> outcome.apply(current, reply))));
    }
}
