package org.imstier.pdf.subscriber;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.imstier.common.data.Lists;
import org.imstier.common.id.Apn;
import org.imstier.common.id.SessionId;
import org.imstier.common.id.UeAddress;
import org.imstier.diameter.base.DiameterException;
import org.imstier.diameter.base.Result;
import org.imstier.diameter.gx.BearerId;
import org.imstier.policy.operator.OperatorPolicy;
import org.jspecify.annotations.Nullable;

/**
 * All that the tier has decided for one UE. Calls and contexts are one record, so one write changes a call and every
 * decision that it is part of. A group is pinned and stored like a UE, and has only {@code groupContexts}.
 */
public record Subscriber(
        List<AfSession> afSessions, List<GatewaySession> gatewaySessions, List<GroupContext> groupContexts) {
    public static final Subscriber NONE = new Subscriber(List.of(), List.of(), List.of());

    /** Whatever the policy says, since each event reads and writes them all. */
    private static final int MAX_AF_SESSIONS = 1_000;

    private static final int MAX_GATEWAY_SESSIONS = 64;

    public Subscriber {
        afSessions = List.copyOf(afSessions);
        gatewaySessions = List.copyOf(gatewaySessions);
        // Absent from what earlier releases stored.
        groupContexts = List.copyOf(requireNonNullElse(groupContexts, List.of()));
    }

    public Optional<AfSession> afSession(SessionId id) {
        return Lists.find(afSessions, session -> session.id().equals(id));
    }

    public Optional<GatewaySession> gatewaySession(SessionId id) {
        return Lists.find(gatewaySessions, session -> session.id().equals(id));
    }

    public Optional<GroupContext> groupContext(SessionId id) {
        return Lists.find(groupContexts, context -> context.id().equals(id));
    }

    public Subscriber with(GroupContext context) {
        return new Subscriber(afSessions, gatewaySessions, Lists.put(groupContexts, context, GroupContext::id));
    }

    public Subscriber withoutGroupContext(SessionId id) {
        return new Subscriber(
                afSessions,
                gatewaySessions,
                Lists.without(groupContexts, context -> context.id().equals(id)));
    }

    /** The one that an AF session is bound to by its address. */
    public Optional<GatewaySession> gatewaySessionOf(AfSession session) {
        for (UeAddress address : session.addresses()) {
            Optional<GatewaySession> found =
                    gatewaySessionAt(address, session.terms().subject().apn());
            if (found.isPresent()) {
                return found;
            }
        }
        return Optional.empty();
    }

    /** All that are the UE's on the session's connection: media need not use the family that signalling does. */
    public List<UeAddress> addressesOf(AfSession session) {
        return gatewaySessionOf(session).map(GatewaySession::addresses).orElseGet(session::addresses);
    }

    public Subscriber withoutAfSession(SessionId id) {
        return new Subscriber(
                Lists.without(afSessions, session -> session.id().equals(id)), gatewaySessions, groupContexts);
    }

    public Subscriber withoutGatewaySession(SessionId id) {
        return withoutGatewaySessions(session -> session.id().equals(id));
    }

    Subscriber withoutGatewaySessions(Predicate<GatewaySession> ended) {
        return new Subscriber(afSessions, Lists.without(gatewaySessions, ended), groupContexts);
    }

    public Subscriber withoutContext(SessionId id, BearerId bearer) {
        return changing(id, session -> session.without(bearer));
    }

    /** Nothing changes if there is no such session, here or in the next. */
    public Subscriber changing(SessionId id, UnaryOperator<GatewaySession> change) {
        return gatewaySession(id).map(change).map(this::with).orElse(this);
    }

    public Subscriber changingAfSession(SessionId id, UnaryOperator<AfSession> change) {
        return afSession(id).map(change).map(this::with).orElse(this);
    }

    /** What an event has made of {@code before}, with all that follows from it and from the time. */
    public Subscriber settledSince(Subscriber before, Instant now, OperatorPolicy policy) {
        Subscriber noticed = BearerFates.noticingLosses(before, this, now);
        return BearerFates.noticingShortages(
                before, BearerFates.noticingEstablishment(noticed.reconciled(now, policy)));
    }

    /**
     * Takes out the requests that are due, and notes that they are being sent.
     *
     * @param answerBy when each is due again, if nothing has been heard of it
     */
    public Subscriber dispatching(Instant now, Instant answerBy, Consumer<Push> out) {

        return mapGatewaySessions(session -> session.dispatching(afSessions, now, answerBy, out))
                .mapAfSessions(session -> session.dispatching(now, answerBy, out));
    }

    /** When the passing of time alone will call for something to be done. */
    public Optional<Instant> dueAt() {
        List<Instant> timers = Lists.concat(
                Lists.flatMap(gatewaySessions, GatewaySession::timers), Lists.flatMap(afSessions, AfSession::timers));
        return timers.isEmpty() ? Optional.empty() : Optional.of(Collections.min(timers));
    }

    /** Brings every decision in line with the calls and the time. */
    Subscriber reconciled(Instant now, OperatorPolicy policy) {
        return mapGatewaySessions(session -> session.reconciled(
                afSessions,
                attachedTo(session),
                now,
                policy.profileOf(session.subject()).revocation()));
    }

    /** The newest, since a gateway that lost a session gives its address out again. */
    Optional<GatewaySession> gatewaySessionAt(UeAddress address, @Nullable Apn apn) {
        return Lists.find(Lists.reversed(gatewaySessions), session -> session.isAt(address, apn));
    }

    List<AfSession> attachedTo(GatewaySession gateway) {
        return Lists.without(
                afSessions,
                session -> gatewaySessionOf(session)
                        .filter(its -> its.id().equals(gateway.id()))
                        .isEmpty());
    }

    Stream<Context> contexts() {
        return gatewaySessions.stream().flatMap(session -> session.contexts().stream());
    }

    Subscriber with(AfSession session) {
        checkRoom(afSessions.size() < MAX_AF_SESSIONS || afSession(session.id()).isPresent(), MAX_AF_SESSIONS + " AF");
        return new Subscriber(Lists.put(afSessions, session, AfSession::id), gatewaySessions, groupContexts);
    }

    Subscriber with(GatewaySession session) {
        checkRoom(
                gatewaySessions.size() < MAX_GATEWAY_SESSIONS
                        || gatewaySession(session.id()).isPresent(),
                MAX_GATEWAY_SESSIONS + " gateway");
        return new Subscriber(afSessions, Lists.put(gatewaySessions, session, GatewaySession::id), groupContexts);
    }

    Subscriber mapAfSessions(UnaryOperator<AfSession> change) {
        return new Subscriber(Lists.map(afSessions, change), gatewaySessions, groupContexts);
    }

    Subscriber mapGatewaySessions(UnaryOperator<GatewaySession> change) {
        return new Subscriber(afSessions, Lists.map(gatewaySessions, change), groupContexts);
    }

    private static void checkRoom(boolean hasRoom, String limit) {
        if (!hasRoom) {
            throw new DiameterException(Result.AUTHORIZATION_REJECTED, "a UE has at most " + limit + " sessions");
        }
    }
}
