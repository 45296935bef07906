package org.imstier.pdf.domain.session;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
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
        List<FlowId> remaining = among(kept);
        return remaining.isEmpty() ? Optional.empty() : Optional.of(new BoundCall(call, remaining));
    }

    /**
     * Drops the flows that the AF has removed. They leave for good: new media that takes their numbers has to be bound
     * anew.
     */
    Optional<BoundCall> followingChangesOf(AfSession session) {
        return flows.isEmpty() ? Optional.of(this) : narrowedTo(session.flows().keySet());
    }

    /** Those of the flows that it covers. */
    List<FlowId> among(Collection<FlowId> candidates) {
        List<FlowId> covered = new ArrayList<>(candidates);
        if (!flows.isEmpty()) {
            covered.retainAll(flows);
        }
        return covered;
    }

    List<Rule> rules(AfSession session) {
        List<Rule> rules = new ArrayList<>();
        session.flows().forEach((id, flow) -> {
            if (covers(id)) {
                rules.add(new Rule(RuleNames.of(call, id), flow));
            }
        });
        return rules;
    }
}
