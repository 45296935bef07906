package org.imstier.pdf.domain.session;

import static com.google.common.collect.Collections2.filter;
import static com.google.common.collect.Iterables.tryFind;
import static com.google.common.collect.Lists.transform;
import static java.util.Objects.requireNonNullElse;
import static java.util.function.Predicate.not;

import java.time.Instant;
import java.util.ArrayList;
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
import org.imstier.pdf.domain.RefusalException;
import org.imstier.pdf.domain.af.AfNotice;
import org.imstier.pdf.domain.af.AfSession;
import org.jspecify.annotations.Nullable;

/**
 * All that the tier has decided for one UE. Calls and contexts are one record, so one write changes a call and every
 * decision that it is part of. A group is pinned and stored like a UE, and has only {@code groupContexts}.
 */
public record Subscriber(
        List<AfSession> afSessions, List<GatewaySession> gatewaySessions, List<GroupContext> groupContexts) {
    public static final Subscriber NONE = new Subscriber(List.of(), List.of(), List.of());

    /** These limits hold whatever the policy says, since each event reads and writes the whole record. */
    private static final int MAX_AF_SESSIONS = 1_000;

    private static final int MAX_GATEWAY_SESSIONS = 64;

    public Subscriber {
        afSessions = List.copyOf(afSessions);
        gatewaySessions = List.copyOf(gatewaySessions);
        // Absent from what earlier releases stored.
        groupContexts = List.copyOf(requireNonNullElse(groupContexts, List.of()));
    }

    public boolean isEmpty() {
        return afSessions.isEmpty() && gatewaySessions.isEmpty() && groupContexts.isEmpty();
    }

    public Optional<AfSession> afSession(SessionId id) {
        return tryFind(afSessions, session -> session.id().equals(id)).toJavaUtil();
    }

    public Optional<GatewaySession> gatewaySession(SessionId id) {
        return tryFind(gatewaySessions, session -> session.id().equals(id)).toJavaUtil();
    }

    public AfSession requireAfSession(SessionId id) {
        return afSession(id).orElseThrow(() -> RefusalException.unknownSession(id));
    }

    public GatewaySession requireGatewaySession(SessionId id) {
        return gatewaySession(id).orElseThrow(() -> RefusalException.unknownSession(id));
    }

    public Optional<GroupContext> groupContext(SessionId id) {
        return tryFind(groupContexts, context -> context.id().equals(id)).toJavaUtil();
    }

    public Subscriber with(GroupContext context) {
        return new Subscriber(afSessions, gatewaySessions, Lists.put(groupContexts, context, GroupContext::id));
    }

    public Subscriber withoutGroupContext(SessionId id) {
        return new Subscriber(
                afSessions,
                gatewaySessions,
                groupContexts.stream()
                        .filter(context -> !context.id().equals(id))
                        .toList());
    }

    /** The gateway session that an AF session is bound to by its address (TS 29.213 5.2). */
    public Optional<GatewaySession> gatewaySessionOf(AfSession session) {
        for (UeAddress address : session.addresses()) {
            Optional<GatewaySession> found =
                    gatewaySessionAt(address, session.attributes().subject().apn());
            if (found.isPresent()) {
                return found;
            }
        }
        return Optional.empty();
    }

    /** All of the UE's addresses on the session's connection: media need not use the family that signalling does. */
    public List<UeAddress> addressesOf(AfSession session) {
        return gatewaySessionOf(session).map(GatewaySession::addresses).orElseGet(session::addresses);
    }

    public Subscriber withoutAfSession(SessionId id) {
        return new Subscriber(
                List.copyOf(filter(afSessions, session -> !session.id().equals(id))), gatewaySessions, groupContexts);
    }

    public Subscriber withoutGatewaySession(SessionId id) {
        return withoutGatewaySessions(session -> session.id().equals(id));
    }

    public Subscriber withoutGatewaySessions(Predicate<GatewaySession> ended) {
        return new Subscriber(
                afSessions, gatewaySessions.stream().filter(not(ended)).toList(), groupContexts);
    }

    /** Changes a gateway session, if it is still there. */
    public Subscriber changeGatewaySession(SessionId id, UnaryOperator<GatewaySession> change) {
        return gatewaySession(id).map(change).map(this::with).orElse(this);
    }

    /** Changes an AF session, if it is still there. */
    public Subscriber changeAfSession(SessionId id, UnaryOperator<AfSession> change) {
        return afSession(id).map(change).map(this::with).orElse(this);
    }

    /**
     * Hands over the requests to peers that are due, and notes that they are being sent.
     *
     * @param answerBy when each is due again, if nothing has been heard of it
     */
    public Subscriber takeDue(
            Instant now, Instant answerBy, Consumer<GatewayUpdate> toGateways, Consumer<AfNotice> toAfs) {
        return mapGatewaySessions(session -> GatewayPlanner.takeDue(session, afSessions, now, answerBy, toGateways))
                .mapAfSessions(session -> session.takeDue(now, answerBy, toAfs));
    }

    /** When the passing of time alone will call for something to be done. */
    public Optional<Instant> dueAt() {
        List<Instant> timers = new ArrayList<>();
        gatewaySessions.forEach(session -> session.addTimersTo(timers));
        afSessions.forEach(session -> session.addTimersTo(timers));
        return timers.isEmpty() ? Optional.empty() : Optional.of(Collections.min(timers));
    }

    /** The newest session at an address, since a gateway that lost a session gives its address out again. */
    public Optional<GatewaySession> gatewaySessionAt(UeAddress address, @Nullable Apn apn) {
        for (int i = gatewaySessions.size() - 1; i >= 0; i--) {
            if (gatewaySessions.get(i).isAt(address, apn)) {
                return Optional.of(gatewaySessions.get(i));
            }
        }
        return Optional.empty();
    }

    public List<AfSession> attachedTo(GatewaySession gateway) {
        List<AfSession> attached = new ArrayList<>();
        for (AfSession session : afSessions) {
            Optional<GatewaySession> its = gatewaySessionOf(session);
            if (its.isPresent() && its.get().id().equals(gateway.id())) {
                attached.add(session);
            }
        }
        return attached;
    }

    public Stream<BearerContext> contexts() {
        return gatewaySessions.stream().flatMap(session -> session.contexts().stream());
    }

    public Subscriber with(AfSession session) {
        checkRoom(afSessions.size() < MAX_AF_SESSIONS || afSession(session.id()).isPresent(), MAX_AF_SESSIONS + " AF");
        return new Subscriber(Lists.put(afSessions, session, AfSession::id), gatewaySessions, groupContexts);
    }

    public Subscriber with(GatewaySession session) {
        checkRoom(
                gatewaySessions.size() < MAX_GATEWAY_SESSIONS
                        || gatewaySession(session.id()).isPresent(),
                MAX_GATEWAY_SESSIONS + " gateway");
        return new Subscriber(afSessions, Lists.put(gatewaySessions, session, GatewaySession::id), groupContexts);
    }

    public Subscriber mapAfSessions(UnaryOperator<AfSession> change) {
        return new Subscriber(List.copyOf(transform(afSessions, change::apply)), gatewaySessions, groupContexts);
    }

    public Subscriber mapGatewaySessions(UnaryOperator<GatewaySession> change) {
        return new Subscriber(afSessions, List.copyOf(transform(gatewaySessions, change::apply)), groupContexts);
    }

    private static void checkRoom(boolean hasRoom, String limit) {
        if (!hasRoom) {
            throw new RefusalException(RefusalException.Reason.REJECTED, "a UE has at most " + limit + " sessions");
        }
    }
}
