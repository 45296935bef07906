package org.imstier.pdf.subscriber;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.imstier.common.data.Lists;
import org.imstier.common.id.Nsapi;
import org.imstier.diameter.gx.BearerDecision;
import org.imstier.diameter.gx.BearerId;
import org.imstier.policy.decision.Decision;
import org.imstier.policy.decision.Rule;
import org.jspecify.annotations.Nullable;

/**
 * A PDP context, the calls on it, and its one decision.
 *
 * @param revokeAt set only in {@link State#VACATED}
 * @param delivered what the gateway is known to have of the decision
 */
public record Context(
        BearerId bearer,
        @Nullable Nsapi nsapi,
        State state,
        List<BoundCall> calls,
        Decision decision,
        @Nullable Instant revokeAt,
        Delivered delivered) {

    /** The life of a context. The gateway can end it in any state. */
    public enum State {
        /** No call has been on it, and policy does not govern it. */
        BEST_EFFORT,
        AUTHORIZED,
        /** Its last flow has gone. Nothing passes, and it is revoked unless the UE puts a call on it in time. */
        VACATED,
        /** It only waits for the gateway to acknowledge the revocation. */
        REVOKED
    }

    /** The last decision that the gateway acknowledged. */
    public record Delivered(long version, List<String> rules) {}

    public Context {
        calls = List.copyOf(calls);
    }

    static Context bestEffort(BearerId bearer, @Nullable Nsapi nsapi) {
        Decision none = Decision.aggregate(0, List.of());
        return new Context(bearer, nsapi, State.BEST_EFFORT, List.of(), none, null, new Delivered(0, List.of()));
    }

    Context withCalls(List<BoundCall> changed) {
        return new Context(bearer, nsapi, state, changed, decision, revokeAt, delivered);
    }

    /** Brings the decision in line with the calls and the time. A changed decision gets {@code version}. */
    Context reconciled(List<AfSession> sessions, long version, Instant now, Duration revocationDelay) {
        List<BoundCall> live = new ArrayList<>();
        List<Rule> rules = new ArrayList<>();
        for (BoundCall call : calls) {
            Lists.find(sessions, session -> session.tokenId().equals(call.call()))
                    .ifPresent(session -> {
                        call.followingChangesOf(session).ifPresent(live::add);
                        call.rules(session).forEach(rules::add);
                    });
        }
        State next = next(!rules.isEmpty(), now);
        boolean changed = next != state || !rules.equals(decision.rules());
        Instant revocation = next == State.VACATED ? requireNonNullElse(revokeAt, now.plus(revocationDelay)) : null;
        return new Context(
                bearer,
                nsapi,
                next,
                next == State.REVOKED ? List.of() : live,
                changed ? Decision.aggregate(version, rules) : decision,
                revocation,
                delivered);
    }

    private State next(boolean hasFlows, Instant now) {
        return switch (state) {
            case BEST_EFFORT -> hasFlows ? State.AUTHORIZED : State.BEST_EFFORT;
            case AUTHORIZED -> hasFlows ? State.AUTHORIZED : State.VACATED;
            case VACATED -> {
                if (hasFlows) {
                    yield State.AUTHORIZED;
                }
                yield now.isBefore(requireNonNull(revokeAt)) ? State.VACATED : State.REVOKED;
            }
            case REVOKED -> State.REVOKED;
        };
    }

    boolean awaitsDelivery() {
        return decision.version() > delivered.version();
    }

    BearerDecision toBearerDecision() {
        List<String> current = names(decision);
        return new BearerDecision(
                bearer,
                state == State.REVOKED ? BearerDecision.Action.REVOKE : BearerDecision.Action.ENFORCE,
                decision,
                Lists.without(delivered.rules(), current::contains));
    }

    Context acknowledging(Decision acknowledged) {
        return acknowledged.version() <= delivered.version()
                ? this
                : new Context(
                        bearer,
                        nsapi,
                        state,
                        calls,
                        decision,
                        revokeAt,
                        new Delivered(acknowledged.version(), names(acknowledged)));
    }

    private static List<String> names(Decision decision) {
        return decision.rules().stream().map(Rule::name).toList();
    }
}
