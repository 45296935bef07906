package org.imstier.pdf.subscriber;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.imstier.common.data.Lists;
import org.imstier.common.id.FlowId;
import org.imstier.diameter.af.AbortCause;
import org.imstier.diameter.af.Notification;
import org.imstier.diameter.af.SpecificAction;
import org.imstier.diameter.common.AccessType;
import org.imstier.policy.decision.AuthorizedFlow;
import org.imstier.policy.media.ServiceInformation;
import org.jspecify.annotations.Nullable;

/**
 * What has become of an AF session's flows, and what the AF is still to be told of that (TS 29.214 4.4.6).
 *
 * @param flows a flow that is not listed has had no word from its gateway
 * @param owed the oldest first; they are sent one at a time
 * @param attempts those for the first that is owed
 * @param abortCause set for good once the last bearer has gone
 */
public record Bearers(
        List<SpecificAction> subscriptions,
        List<FlowState> flows,
        List<Notification> owed,
        @Nullable Attempts attempts,
        @Nullable AbortCause abortCause) {
    public static final Bearers NONE = new Bearers(List.of(), List.of(), List.of(), null, null);

    private static final int MAX_OWED = 16;
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    /** The bearer of a flow. */
    public enum State {
        /** There is none, or the gateway has not said that there is. */
        UNCONFIRMED,
        ESTABLISHED,
        /** It is out of reach for now. */
        LOST,
        /** It has gone, or could not be had. The network asks for it again only when the AF does. */
        RELEASED
    }

    /**
     * One flow and its bearer.
     *
     * @param kept what stays in force because the gateway has refused a change, until the AF asks again
     */
    public record FlowState(
            FlowId flow, State state, @Nullable AuthorizedFlow kept) {}

    public Bearers {
        subscriptions = List.copyOf(subscriptions);
        flows = List.copyOf(flows);
        owed = List.copyOf(owed);
    }

    public State stateOf(FlowId flow) {
        return Lists.find(flows, known -> known.flow().equals(flow))
                .map(FlowState::state)
                .orElse(State.UNCONFIRMED);
    }

    AuthorizedFlow inForce(FlowId flow, AuthorizedFlow asked) {
        return kept(flow).orElse(asked);
    }

    /** Either outcome is known only if the gateway is asked to confirm the allocation. */
    boolean wantsAllocationReports() {
        return subscriptions.contains(SpecificAction.SUCCESSFUL_RESOURCES_ALLOCATION)
                || subscriptions.contains(SpecificAction.FAILED_RESOURCES_ALLOCATION);
    }

    /** A request of the AF: it may subscribe to more, and asks again for the components that it names. */
    Bearers renewedBy(List<SpecificAction> more, ServiceInformation update, Set<FlowId> remaining) {
        Predicate<FlowState> askedAgain = known -> update.components().stream()
                .anyMatch(component -> component.number() == known.flow().component());
        return new Bearers(
                Stream.concat(subscriptions.stream(), more.stream()).distinct().toList(),
                flows.stream()
                        .filter(known -> remaining.contains(known.flow()))
                        .filter(known -> known.state() != State.RELEASED || !askedAgain.test(known))
                        .map(known -> askedAgain.test(known) ? new FlowState(known.flow(), known.state(), null) : known)
                        .toList(),
                owed,
                attempts,
                abortCause);
    }

    Bearers established(List<FlowId> carried) {
        List<FlowId> fresh = inState(carried, State.UNCONFIRMED, State.RELEASED);
        return set(fresh, State.ESTABLISHED)
                .tell(fresh, SpecificAction.SUCCESSFUL_RESOURCES_ALLOCATION, SpecificAction.ESTABLISHMENT_OF_BEARER);
    }

    Bearers recovered(List<FlowId> active) {
        List<FlowId> back = inState(active, State.LOST);
        return set(back, State.ESTABLISHED).tell(back, SpecificAction.RECOVERY_OF_BEARER);
    }

    Bearers lost(List<FlowId> inactive) {
        List<FlowId> newly = inState(inactive, State.UNCONFIRMED, State.ESTABLISHED);
        return set(newly, State.LOST).tell(newly, SpecificAction.LOSS_OF_BEARER);
    }

    /**
     * The ASR says that the last flows are released, but not that they never had a bearer (4.4.6.2).
     *
     * @param last whether the session has no media left on any bearer
     */
    Bearers released(List<FlowId> gone, ReleaseCause why, boolean last) {
        boolean neverHad = why == ReleaseCause.FAILURE
                && inState(gone, State.ESTABLISHED, State.LOST).isEmpty();
        List<SpecificAction> actions = new ArrayList<>();
        if (neverHad) {
            actions.add(SpecificAction.FAILED_RESOURCES_ALLOCATION);
        }
        if (!last) {
            actions.add(SpecificAction.RELEASE_OF_BEARER);
        }
        AbortCause handover = why == ReleaseCause.PS_TO_CS_HANDOVER ? AbortCause.PS_TO_CS_HANDOVER : null;
        Bearers told = set(gone, State.RELEASED).tell(gone, handover, actions);
        AbortCause cause = requireNonNullElse(
                handover, neverHad ? AbortCause.INSUFFICIENT_BEARER_RESOURCES : AbortCause.BEARER_RELEASED);
        return last ? new Bearers(subscriptions, told.flows, told.owed, attempts, cause) : told;
    }

    Bearers releasedSilently(List<FlowId> gone) {
        return set(gone, State.RELEASED);
    }

    Bearers keeping(FlowId flow, AuthorizedFlow former) {
        return new Bearers(
                subscriptions,
                Lists.put(flows, new FlowState(flow, stateOf(flow), former), FlowState::flow),
                owed,
                attempts,
                abortCause);
    }

    /** Nothing has been released, so an AF that has subscribed only to that hears nothing. */
    Bearers notAllocated(List<FlowId> refused) {
        return tell(refused, SpecificAction.FAILED_RESOURCES_ALLOCATION);
    }

    Bearers movedTo(AccessType access) {
        return subscriptions.contains(SpecificAction.IP_CAN_CHANGE)
                ? owing(new Notification(SpecificAction.IP_CAN_CHANGE, List.of(), access))
                : this;
    }

    Optional<Notification> due(Instant now) {
        return attempts == null || attempts.isDue(now) ? owed.stream().findFirst() : Optional.empty();
    }

    Bearers awaitingAnswer(Instant now, Instant until) {
        return new Bearers(
                subscriptions,
                flows,
                owed,
                requireNonNullElse(attempts, Attempts.from(now, PATIENCE)).postponedTo(until),
                abortCause);
    }

    /** @param delivered false if it is known not to have reached the AF */
    Bearers after(Notification sent, boolean delivered, Instant now) {
        if (attempts == null || owed.indexOf(sent) != 0) {
            return this;
        }
        Attempts retry = delivered ? null : attempts.afterFailure(now);
        return new Bearers(
                subscriptions, flows, retry == null ? owed.subList(1, owed.size()) : owed, retry, abortCause);
    }

    private Optional<AuthorizedFlow> kept(FlowId flow) {
        return Lists.find(flows, known -> known.flow().equals(flow)).map(FlowState::kept);
    }

    private List<FlowId> inState(List<FlowId> candidates, State... states) {
        return Lists.without(candidates, flow -> !List.of(states).contains(stateOf(flow)));
    }

    private Bearers set(List<FlowId> changed, State state) {
        List<FlowState> all = flows;
        for (FlowId flow : changed) {
            all = Lists.put(all, new FlowState(flow, state, kept(flow).orElse(null)), FlowState::flow);
        }
        return new Bearers(subscriptions, all, owed, attempts, abortCause);
    }

    private Bearers tell(List<FlowId> concerned, SpecificAction... actions) {
        return tell(concerned, null, List.of(actions));
    }

    /** By the first of the actions that the AF has subscribed to. */
    private Bearers tell(List<FlowId> concerned, @Nullable AbortCause cause, List<SpecificAction> actions) {
        return Lists.find(actions, action -> !concerned.isEmpty() && subscriptions.contains(action))
                .map(action -> owing(new Notification(action, concerned, AccessType.UNKNOWN, cause)))
                .orElse(this);
    }

    /** The first may be on its way, and the latest says how things are, so it is the second that gives way. */
    private Bearers owing(Notification notification) {
        List<Notification> all = new ArrayList<>(owed);
        all.add(notification);
        if (all.size() > MAX_OWED) {
            all.remove(1);
        }
        return new Bearers(subscriptions, flows, all, attempts, abortCause);
    }
}
