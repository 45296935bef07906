package org.imstier.pdf.domain.af;

import static com.google.common.collect.Iterables.tryFind;
import static java.util.Objects.requireNonNullElse;

import com.google.common.collect.Iterables;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.imstier.common.data.Lists;
import org.imstier.common.id.FlowId;
import org.imstier.pdf.domain.AccessNetwork;
import org.imstier.policy.decision.AuthorizedFlow;
import org.imstier.policy.media.ServiceInformation;
import org.jspecify.annotations.Nullable;

/**
 * What has become of an AF session's flows, and what the AF is still to be told of that (TS 29.214 4.4.6).
 *
 * @param flows a flow that is not listed has had no word from its gateway
 * @param owed the notifications that are still to be sent, one at a time and the oldest first
 * @param attempts when the first of them is sent again
 * @param abortCause set for good once the last bearer has gone
 */
public record BearerStatus(
        List<AfEvent> subscriptions,
        List<FlowState> flows,
        List<AfNotification> owed,
        @Nullable RetrySchedule attempts,
        @Nullable TerminationCause abortCause) {
    public static final BearerStatus NONE = new BearerStatus(List.of(), List.of(), List.of(), null, null);

    private static final int MAX_OWED = 16;
    private static final Duration RETRY_TIME = Duration.ofMinutes(1);

    /** The bearer of a flow. */
    public enum State {
        /** The flow has no bearer, or the gateway has not confirmed one. */
        UNCONFIRMED,
        ESTABLISHED,
        /** The bearer is out of reach for now. */
        LOST,
        /** The bearer has gone, or could not be had. The network asks for it again only when the AF does. */
        RELEASED
    }

    /**
     * One flow and its bearer.
     *
     * @param kept what stays in force because the gateway has refused a change, until the AF asks again
     */
    public record FlowState(
            FlowId flow, State state, @Nullable AuthorizedFlow kept) {}

    public BearerStatus {
        subscriptions = List.copyOf(subscriptions);
        flows = List.copyOf(flows);
        owed = List.copyOf(owed);
    }

    public State stateOf(FlowId flow) {
        return tryFind(flows, known -> known.flow().equals(flow))
                .toJavaUtil()
                .map(FlowState::state)
                .orElse(State.UNCONFIRMED);
    }

    /** Replaces each flow that was asked for by what the gateway has kept in its place, if anything. */
    void keepInForce(Map<FlowId, AuthorizedFlow> asked) {
        for (FlowState known : flows) {
            if (known.kept() != null) {
                asked.replace(known.flow(), known.kept());
            }
        }
    }

    /** Whether the gateway must confirm each allocation, so that its success or failure can be reported. */
    public boolean wantsAllocationReports() {
        return subscriptions.contains(AfEvent.SUCCESSFUL_RESOURCES_ALLOCATION)
                || subscriptions.contains(AfEvent.FAILED_RESOURCES_ALLOCATION);
    }

    /**
     * Applies a request of the AF, which may subscribe to more events, and asks again for bearers for the components
     * that it names.
     */
    public BearerStatus renewedBy(List<AfEvent> more, ServiceInformation update, Set<FlowId> remaining) {
        if (flows.isEmpty() && subscriptions.containsAll(more)) {
            return this;
        }
        Predicate<FlowState> askedAgain = known -> update.components().stream()
                .anyMatch(component -> component.number() == known.flow().component());
        return new BearerStatus(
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

    public BearerStatus established(List<FlowId> carried) {
        if (carried.isEmpty()) {
            return this;
        }
        List<FlowId> fresh = inState(carried, State.UNCONFIRMED, State.RELEASED);
        return set(fresh, State.ESTABLISHED)
                .tell(fresh, AfEvent.SUCCESSFUL_RESOURCES_ALLOCATION, AfEvent.ESTABLISHMENT_OF_BEARER);
    }

    public BearerStatus recovered(List<FlowId> active) {
        List<FlowId> back = inState(active, State.LOST);
        return set(back, State.ESTABLISHED).tell(back, AfEvent.RECOVERY_OF_BEARER);
    }

    public BearerStatus lost(List<FlowId> inactive) {
        List<FlowId> newly = inState(inactive, State.UNCONFIRMED, State.ESTABLISHED);
        return set(newly, State.LOST).tell(newly, AfEvent.LOSS_OF_BEARER);
    }

    /**
     * Notes that flows have no bearer any more. An abort says that the last ones are released, but not that they never
     * had a bearer, so that is reported as well (TS 29.214 4.4.6.2).
     *
     * @param last whether the session has no media left on any bearer
     */
    BearerStatus released(List<FlowId> gone, ReleaseCause why, boolean last) {
        boolean neverHad = why == ReleaseCause.FAILURE
                && inState(gone, State.ESTABLISHED, State.LOST).isEmpty();
        List<AfEvent> actions = new ArrayList<>();
        if (neverHad) {
            actions.add(AfEvent.FAILED_RESOURCES_ALLOCATION);
        }
        if (!last) {
            actions.add(AfEvent.RELEASE_OF_BEARER);
        }
        TerminationCause handover = why == ReleaseCause.PS_TO_CS_HANDOVER ? TerminationCause.PS_TO_CS_HANDOVER : null;
        BearerStatus told = set(gone, State.RELEASED).tell(gone, handover, actions);
        TerminationCause cause = requireNonNullElse(
                handover, neverHad ? TerminationCause.INSUFFICIENT_BEARER_RESOURCES : TerminationCause.BEARER_RELEASED);
        return last ? new BearerStatus(subscriptions, told.flows, told.owed, attempts, cause) : told;
    }

    BearerStatus releasedSilently(List<FlowId> gone) {
        return set(gone, State.RELEASED);
    }

    public BearerStatus keeping(FlowId flow, AuthorizedFlow former) {
        return new BearerStatus(
                subscriptions,
                Lists.put(flows, new FlowState(flow, stateOf(flow), former), FlowState::flow),
                owed,
                attempts,
                abortCause);
    }

    /**
     * Reports a failed allocation. Nothing is released by it, so an AF that has subscribed only to releases hears
     * nothing.
     */
    public BearerStatus notAllocated(List<FlowId> refused) {
        return tell(refused, AfEvent.FAILED_RESOURCES_ALLOCATION);
    }

    public BearerStatus movedTo(AccessNetwork access) {
        return subscriptions.contains(AfEvent.IP_CAN_CHANGE)
                ? owing(new AfNotification(AfEvent.IP_CAN_CHANGE, List.of(), access, null))
                : this;
    }

    Optional<AfNotification> due(Instant now) {
        return attempts == null || attempts.isDue(now)
                ? Optional.ofNullable(Iterables.getFirst(owed, null))
                : Optional.empty();
    }

    BearerStatus awaitingAnswer(Instant now, Instant until) {
        return new BearerStatus(
                subscriptions,
                flows,
                owed,
                requireNonNullElse(attempts, RetrySchedule.from(now, RETRY_TIME))
                        .postponedTo(until),
                abortCause);
    }

    /** Takes the oldest notification off the queue, unless it was not {@code delivered} and may still be retried. */
    BearerStatus afterEvent(AfNotification sent, boolean delivered, Instant now) {
        if (attempts == null || owed.indexOf(sent) != 0) {
            return this;
        }
        RetrySchedule retry = delivered ? null : attempts.afterFailure(now);
        return new BearerStatus(
                subscriptions, flows, retry == null ? owed.subList(1, owed.size()) : owed, retry, abortCause);
    }

    private Optional<AuthorizedFlow> kept(FlowId flow) {
        return tryFind(flows, known -> known.flow().equals(flow)).toJavaUtil().map(FlowState::kept);
    }

    private List<FlowId> inState(List<FlowId> candidates, State... states) {
        return candidates.stream()
                .filter(flow -> List.of(states).contains(stateOf(flow)))
                .toList();
    }

    private BearerStatus set(List<FlowId> changed, State state) {
        List<FlowState> all = flows;
        for (FlowId flow : changed) {
            all = Lists.put(all, new FlowState(flow, state, kept(flow).orElse(null)), FlowState::flow);
        }
        return new BearerStatus(subscriptions, all, owed, attempts, abortCause);
    }

    private BearerStatus tell(List<FlowId> concerned, AfEvent... actions) {
        return tell(concerned, null, List.of(actions));
    }

    /** Queues a notification, for the first of the events that the AF has subscribed to. */
    private BearerStatus tell(List<FlowId> concerned, @Nullable TerminationCause cause, List<AfEvent> actions) {
        return tryFind(actions, action -> !concerned.isEmpty() && subscriptions.contains(action))
                .toJavaUtil()
                .map(action -> owing(new AfNotification(action, concerned, AccessNetwork.UNKNOWN, cause)))
                .orElse(this);
    }

    /**
     * Queues a notification. A full queue drops its second, since the first may be on its way and the latest says how
     * things are.
     */
    private BearerStatus owing(AfNotification notification) {
        List<AfNotification> all = new ArrayList<>(owed);
        all.add(notification);
        if (all.size() > MAX_OWED) {
            all.remove(1);
        }
        return new BearerStatus(subscriptions, flows, all, attempts, abortCause);
    }
}
