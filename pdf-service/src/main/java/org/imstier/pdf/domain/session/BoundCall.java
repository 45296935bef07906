package org.imstier.pdf.domain.session;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.imstier.common.id.FlowId;
import org.imstier.pdf.domain.af.AfSession;
import org.imstier.pdf.domain.rules.RuleNames;
import org.imstier.policy.decision.Rule;
import org.imstier.policy.token.TokenId;

/**
 * The flows of one call that are on one context.
 *
 * @param flows empty for all of the call's flows, present and future
 */
public record BoundCall(TokenId call, List<FlowId> flows) {
    public BoundCall {
        flows = List.copyOf(flows);
    }

    public boolean covers(FlowId flow) {
        return flows.isEmpty() || flows.contains(flow);
    }

    /** What remains when only {@code kept} may stay; empty if nothing does. */
    public Optional<BoundCall> narrowedTo(Collection<FlowId> kept) {
        List<FlowId> remaining = kept.stream().filter(this::covers).toList();
        return remaining.isEmpty() ? Optional.empty() : Optional.of(new BoundCall(call, remaining));
    }

    /**
     * Drops the flows that the AF has removed. They leave for good: new media that takes their numbers has to be bound
     * anew.
     */
    Optional<BoundCall> followingChangesOf(AfSession session) {
        return flows.isEmpty() ? Optional.of(this) : narrowedTo(session.flows().keySet());
    }

    Stream<Rule> rules(AfSession session) {
        return session.flows().entrySet().stream()
                .filter(flow -> covers(flow.getKey()))
                .map(flow -> new Rule(RuleNames.of(call, flow.getKey()), flow.getValue()));
    }
}
