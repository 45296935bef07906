package org.imstier.pdf.subscriber;

import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.imstier.common.data.Lists;
import org.imstier.common.id.Nsapi;
import org.imstier.common.id.SessionId;
import org.imstier.diameter.gx.BearerDecision;
import org.imstier.diameter.gx.BearerId;
import org.imstier.policy.binding.BindingMode;
import org.jspecify.annotations.Nullable;

/**
 * All that the tier has decided for one UE. Calls and contexts are one record, so one write changes a call and every
 * decision that it is part of.
 *
 * @param redeliverAt when to send again the decisions that a gateway has not acknowledged
 */
public record Subscriber(
        List<AfSession> afSessions,
        List<GatewaySession> gatewaySessions,
        @Nullable Instant redeliverAt) {
    public static final Subscriber NONE = new Subscriber(List.of(), List.of(), null);

    private static final Duration REDELIVERY_PAUSE = Duration.ofSeconds(1);

    public Subscriber {
        afSessions = List.copyOf(afSessions);
        gatewaySessions = List.copyOf(gatewaySessions);
    }

    public Optional<AfSession> afSession(SessionId id) {
        return Lists.find(afSessions, session -> session.id().equals(id));
    }

    public Optional<GatewaySession> gatewaySession(SessionId id) {
        return Lists.find(gatewaySessions, session -> session.id().equals(id));
    }

    public Subscriber with(AfSession session) {
        return new Subscriber(Lists.put(afSessions, session, AfSession::id), gatewaySessions, redeliverAt);
    }

    public Subscriber with(GatewaySession session) {
        return new Subscriber(afSessions, Lists.put(gatewaySessions, session, GatewaySession::id), redeliverAt);
    }

    public Subscriber withoutAfSession(SessionId id) {
        return new Subscriber(
                Lists.without(afSessions, session -> session.id().equals(id)), gatewaySessions, redeliverAt);
    }

    public Subscriber withoutGatewaySession(SessionId id) {
        return new Subscriber(
                afSessions,
                Lists.without(gatewaySessions, session -> session.id().equals(id)),
                redeliverAt);
    }

    /** Notes a context that the gateway reports. */
    public Subscriber withContext(SessionId id, BearerId bearer, @Nullable Nsapi nsapi) {
        return changing(id, session -> session.including(bearer, nsapi));
    }

    public Subscriber withoutContext(SessionId id, BearerId bearer) {
        return changing(id, session -> session.without(bearer));
    }

    /** @throws BindingRejectedException if a call or a flow is not this UE's to bind */
    public Subscriber binding(SessionId id, BearerId bearer, BindingMode mode, List<BoundCall> calls) {
        return changing(id, session -> new Binder(afSessions, session).bind(bearer, mode, calls));
    }

    /** The context's current decision, whether or not the gateway has it. */
    public BearerDecision decisionFor(SessionId id, BearerId bearer) {
        return gatewaySession(id)
                .flatMap(session -> session.context(bearer))
                .orElseThrow()
                .toBearerDecision();
    }

    /** Notes that the gateway has a decision. A revoked context is forgotten then. */
    public Subscriber acknowledging(SessionId id, BearerDecision given) {
        return given.action() == BearerDecision.Action.REVOKE
                ? withoutContext(id, given.bearer())
                : changing(
                        id,
                        session ->
                                session.mapContexts(context -> context.bearer().equals(given.bearer())
                                        ? context.acknowledging(given.decision())
                                        : context));
    }

    /** Marks the calls that have lost their bearer since {@code before}, so that their AFs are told. */
    public Subscriber noticingLossesSince(Subscriber before, Instant now) {
        Predicate<AfSession> lost = BearerLoss.between(before.gatewaySessions, gatewaySessions);
        return new Subscriber(
                afSessions.stream()
                        .map(session -> lost.test(session) ? session.aborted(now) : session)
                        .toList(),
                gatewaySessions,
                redeliverAt);
    }

    /** Brings every decision in line with the calls and the time. */
    public Subscriber reconciled(Instant now, Duration revocationDelay) {
        List<GatewaySession> sessions = gatewaySessions.stream()
                .map(session -> session.reconciled(afSessions, now, revocationDelay))
                .toList();
        Instant redelivery = null;
        if (sessions.stream().anyMatch(session -> session.undelivered().isPresent())) {
            redelivery = redeliverAt != null && redeliverAt.isAfter(now) ? redeliverAt : now.plus(REDELIVERY_PAUSE);
        }
        return new Subscriber(afSessions, sessions, redelivery);
    }

    /** When the passing of time alone will call for something to be done. */
    public Optional<Instant> dueAt() {
        Stream<Instant> revocations = gatewaySessions.stream()
                .flatMap(session -> session.contexts().stream())
                .flatMap(context -> Stream.ofNullable(context.revokeAt()));
        Stream<Instant> aborts = afSessions.stream()
                .flatMap(session -> Stream.ofNullable(session.abort()))
                .map(AfSession.Abort::sendAt);
        return Stream.of(revocations, aborts, Stream.ofNullable(redeliverAt))
                .flatMap(Function.identity())
                .min(Comparator.naturalOrder());
    }

    private Subscriber changing(SessionId id, UnaryOperator<GatewaySession> change) {
        return gatewaySession(id).map(change).map(this::with).orElse(this);
    }
}
