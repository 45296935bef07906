package org.imstier.pdf.engine;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Clock;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import org.imstier.common.id.SessionId;
import org.imstier.diameter.base.Avps;
import org.imstier.diameter.base.Result;
import org.imstier.diameter.base.TimeLimit;
import org.imstier.diameter.gx.BearerDecision;
import org.imstier.diameter.gx.RuleChange;
import org.imstier.diameter.gx.RuleReport;
import org.imstier.pdf.subscriber.BearerFates;
import org.imstier.pdf.subscriber.GatewaySession;
import org.imstier.pdf.subscriber.IpCan;
import org.imstier.pdf.subscriber.Push;
import org.imstier.pdf.subscriber.RuleRefusals;
import org.imstier.pdf.subscriber.Subscriber;
import org.imstier.pdf.view.DecisionEvent;
import org.imstier.service.link.MasterLink;
import org.imstier.store.feed.GatewayFeeds;
import org.imstier.store.pin.Holder;
import org.imstier.store.pin.PinDirectory;

/** Sends decisions and rules to gateways, and says what each answer means for the subscriber. */
final class GatewayPushes {

    private final MasterLink link;
    private final GatewayFeeds feeds;
    private final PinDirectory pins;
    private final PolicyTrace trace;
    private final Clock clock;

    /** What an answer that has judged a request does to the subscriber, before its rule reports are applied. */
    private interface Verdict {
        Subscriber applyTo(Subscriber subscriber, Reply reply, boolean refusedWhole);
    }

    GatewayPushes(MasterLink link, GatewayFeeds feeds, PinDirectory pins, PolicyTrace trace, Clock clock) {
        this.link = link;
        this.feeds = feeds;
        this.pins = pins;
        this.trace = trace;
        this.clock = clock;
    }

    CompletableFuture<UnaryOperator<Subscriber>> send(Push.WholeDecision push) {
        GatewaySession session = push.session();
        BearerDecision decision = push.decision();
        trace.routine().pushing(session, decision);
        CompletableFuture<Avps> sent;
        if (session.ipCan().dialect() == IpCan.Dialect.REST) {
            DecisionEvent event = DecisionEvent.of(session, decision.bearer());
            sent = feeds.append(session.gateway().host(), event.type(), event.toJson())
                    .thenApply(appended -> Avps.NONE);
        } else {
            sent = link.send(decision.toReAuthRequest(session.id(), link.origin(), session.gateway()));
        }

        return outcomeOf(
                session,
                sent,
                (subscriber, reply, refusedWhole) -> RuleRefusals.answering(
                        subscriber, push, refusedWhole ? reply.result() : null, clock.instant()));
    }

    CompletableFuture<UnaryOperator<Subscriber>> send(Push.Rules push, TimeLimit limit) {
        limit.check(clock.instant());
        GatewaySession session = push.session();
        RuleChange change = push.change();
        trace.routine().pushing(session, change);
        return outcomeOf(
                session,
                link.send(limit.addTo(change.toReAuthRequest(session.id(), link.origin(), session.gateway()))),
                (subscriber, reply, refusedWhole) -> RuleRefusals.answering(
                        subscriber, push, refusedWhole, RuleReport.readFromAnswer(reply.avps()), clock.instant()));
    }

    private CompletableFuture<UnaryOperator<Subscriber>> outcomeOf(
            GatewaySession session, CompletableFuture<Avps> sent, Verdict verdict) {
        SessionId id = session.id();
        long round = session.delivery().round();
        return Reply.to(sent).thenCompose(reply -> {
            if (reply.is(Result.SUCCESS)) {
                trace.routine().acknowledged(session);
            } else {
                complain(session, reply);
            }
            if (reply.is(Result.UNKNOWN_SESSION_ID)) {
                return pins.release(Holder.gatewaySession(id))
                        .thenApply(released -> subscriber -> subscriber.withoutGatewaySession(id));
            }
            List<RuleReport> reports = RuleReport.readFromAnswer(reply.avps());
            trace.noteFailures(session.ue(), session.gateway().host(), reports);
            boolean judged = reply.isFinal() || !reports.isEmpty();
            boolean refusedWhole = reports.isEmpty()
                    && !Objects.requireNonNullElse(reply.result(), Result.SUCCESS)
                            .isSuccess();
            return completedFuture(subscriber -> {
                Subscriber told = judged
                        ? BearerFates.reporting(
                                verdict.applyTo(subscriber, reply, refusedWhole), id, reports, clock.instant())
                        : subscriber;
                return told.changing(id, current -> current.endingRound(round, judged, clock.instant()));
            });
        });
    }

    /** A gateway that is away is complained of once. */
    private void complain(GatewaySession session, Reply reply) {
        if (reply.result() != null || session.delivery().failures() == 0) {
            String summary = "RAR to " + session.gateway().host()
                    + (reply.result() == null ? " will be sent again" : " gets " + reply.result());
            trace.noteRefusal(session.ue(), summary, reply.reason());
        }
    }
}
