package org.imstier.pdf.domain.session;

import static com.google.common.collect.Iterables.tryFind;
import static com.google.common.collect.Lists.transform;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.function.Predicate.not;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.imstier.common.data.Latest;
import org.imstier.common.data.Lists;
import org.imstier.common.id.FlowId;
import org.imstier.common.id.Nsapi;
import org.imstier.pdf.domain.BearerIdentifier;
import org.imstier.pdf.domain.af.AfSession;
import org.imstier.pdf.domain.session.BearerAuthorization.Action;
import org.imstier.policy.decision.Decision;
import org.imstier.policy.decision.Rule;
import org.imstier.policy.operator.Profile;
import org.jspecify.annotations.Nullable;

/**
 * A PDP context or a dedicated bearer, the calls on it, and its one decision.
 *
 * @param nsapi null until its gateway tells, which a standard one never does for a bearer that the network asked for
 * @param revokeAt set only in {@link State#VACATED}
 * @param delivered what the gateway is known to have of the decision
 */
public record BearerContext(
        BearerIdentifier bearer,
        @Nullable Nsapi nsapi,
        State state,
        List<BoundCall> calls,
        Decision decision,
        @Nullable Instant revokeAt,
        Delivered delivered,
        @JsonProperty("basis") BindingMethod binding) {
    /** The life of a context. The gateway can end it in any state. */
    public enum State {
        /** No call is on the context, and policy does not govern it. */
        BEST_EFFORT,
        AUTHORIZED,
        /**
         * The last flow has gone. Nothing passes, and the context is revoked unless the UE puts a call on it in time.
         */
        VACATED,
        /** The context only waits for the gateway to acknowledge the revocation. */
        REVOKED
    }

    /**
     * What the gateway is known to have of a context.
     *
     * @param version that of the last decision which the gateway acknowledged
     * @param rules those of that decision, and of any that was sent since or that it would not remove
     * @param held the rules of that decision, for a standard gateway, which may refuse the next
     * @param former those of the decision before
     */
    public record Delivered(long version, List<String> rules, List<Rule> held, List<Rule> former) {
        public Delivered {
            // Absent from what earlier releases stored.
            held = List.copyOf(requireNonNullElse(held, List.of()));
            former = List.copyOf(requireNonNullElse(former, List.of()));
        }

        Delivered(long version, List<String> rules) {
            this(version, rules, List.of(), List.of());
        }

        public Delivered including(List<String> names) {
            return new Delivered(
                    version,
                    Stream.concat(rules.stream(), names.stream()).distinct().toList(),
                    held,
                    former);
        }

        /** Takes the named rules back to what the decision before had. */
        public Delivered reverted(List<String> names) {
            List<Rule> kept = held;
            for (Rule rule : former.stream()
                    .filter(before -> names.contains(before.name()))
                    .toList()) {
                kept = Lists.put(kept, rule, Rule::name);
            }
            return new Delivered(
                    version,
                    rules,
                    kept,
                    former.stream()
                            .filter(before -> !names.contains(before.name()))
                            .toList());
        }
    }

    public BearerContext {
        calls = List.copyOf(calls);
        // Absent from what earlier releases stored.
        binding = requireNonNullElse(binding, BindingMethod.TOKENS);
    }

    public static BearerContext empty(BearerIdentifier bearer, BindingMethod binding) {
        return new BearerContext(
                bearer,
                null,
                State.BEST_EFFORT,
                List.of(),
                Decision.aggregate(0, List.of()),
                null,
                new Delivered(0, List.of()),
                binding);
    }

    public BearerContext withCalls(List<BoundCall> changed) {
        return new BearerContext(bearer, nsapi, state, changed, decision, revokeAt, delivered, binding);
    }

    public BearerContext describedAs(@Nullable Nsapi reported, BindingMethod changed) {
        return new BearerContext(
                bearer, Latest.of(nsapi, reported), state, calls, decision, revokeAt, delivered, changed);
    }

    /** Whether the gateway is known to have the context. */
    public boolean exists() {
        return !binding.isNetwork() || nsapi != null;
    }

    public List<FlowId> flowsOf(AfSession session) {
        return tryFind(calls, call -> call.call().equals(session.tokenId()))
                .toJavaUtil()
                .map(call -> call.among(session.flows().keySet()))
                .orElse(List.of());
    }

    public BearerContext without(AfSession session, List<FlowId> gone) {
        List<FlowId> carried = flowsOf(session);
        if (Collections.disjoint(carried, gone)) {
            return this;
        }
        return withCalls(calls.stream()
                .flatMap(call -> call.call().equals(session.tokenId())
                        ? call
                                .narrowedTo(carried.stream()
                                        .filter(not(gone::contains))
                                        .toList())
                                .stream()
                        : Stream.of(call))
                .toList());
    }

    /** Brings the decision in line with the calls and the time. A changed decision gets {@code version}. */
    BearerContext reconciled(List<AfSession> sessions, long version, Instant now, Profile.Revocation delays) {
        List<BoundCall> live = new ArrayList<>();
        List<Rule> rules = new ArrayList<>();
        boolean allEnded = !calls.isEmpty();
        for (BoundCall call : calls) {
            AfSession session = tryFind(
                            sessions, candidate -> candidate.tokenId().equals(call.call()))
                    .toJavaUtil()
                    .orElse(null);
            if (session != null) {
                allEnded = false;
                call.followingChangesOf(session).ifPresent(live::add);
                rules.addAll(call.rules(session));
            }
        }
        State next = next(!rules.isEmpty(), now);
        boolean changed = next != state || !rules.equals(decision.rules());
        Duration delay = allEnded ? delays.afterSessionEnd() : delays.afterMediaRemoval();
        return new BearerContext(
                bearer,
                nsapi,
                next,
                next == State.REVOKED ? List.of() : live,
                changed ? Decision.aggregate(version, rules) : decision,
                next == State.VACATED ? requireNonNullElse(revokeAt, now.plus(delay)) : null,
                delivered,
                binding);
    }

    private State next(boolean hasFlows, Instant now) {
        return switch (state) {
            case BEST_EFFORT -> hasFlows ? State.AUTHORIZED : State.BEST_EFFORT;
            case AUTHORIZED -> hasFlows ? State.AUTHORIZED : withoutFlows();
            case VACATED -> {
                if (hasFlows) {
                    yield State.AUTHORIZED;
                }
                yield now.isBefore(requireNonNull(revokeAt)) ? State.VACATED : State.REVOKED;
            }
            case REVOKED -> State.REVOKED;
        };
    }

    /**
     * The state of a context whose last flow has gone. No UE releases what the network asked for. A context that has
     * only a TFT was never policy's to revoke.
     */
    private State withoutFlows() {
        if (binding.isTokens()) {
            return State.VACATED;
        }
        return binding.isNetwork() ? State.REVOKED : State.BEST_EFFORT;
    }

    boolean awaitsDelivery() {
        return decision.version() > delivered.version();
    }

    /** @param current the names of the rules on all of the session's contexts: one that has moved is not removed */
    BearerAuthorization toAuthorization(Set<String> current) {
        Action action = binding.isNetwork() && delivered.version() == 0 ? Action.ESTABLISH : Action.ENFORCE;
        return new BearerAuthorization(
                bearer,
                state == State.REVOKED ? Action.REVOKE : action,
                decision,
                delivered.rules().stream().filter(not(current::contains)).toList());
    }

    /** Notes that the decision is being sent. One that is never acknowledged may have been applied all the same. */
    BearerContext sending() {
        return with(delivered.including(names(decision)));
    }

    /** @param refusable whether the gateway can refuse a change and keep the rule */
    BearerContext acknowledging(Decision acknowledged, boolean refusable) {
        return acknowledged.version() <= delivered.version()
                ? this
                : with(new Delivered(
                        acknowledged.version(),
                        names(acknowledged),
                        refusable ? acknowledged.rules() : List.of(),
                        delivered.held()));
    }

    BearerContext undelivered() {
        return with(new Delivered(0, delivered.rules()));
    }

    static Set<String> ruleNamesOf(List<BearerContext> contexts) {
        Set<String> names = new HashSet<>();
        for (BearerContext context : contexts) {
            names.addAll(names(context.decision));
        }
        return names;
    }

    private static List<String> names(Decision decision) {
        return List.copyOf(transform(decision.rules(), Rule::name));
    }

    public BearerContext with(Delivered changed) {
        return new BearerContext(bearer, nsapi, state, calls, decision, revokeAt, changed, binding);
    }
}
