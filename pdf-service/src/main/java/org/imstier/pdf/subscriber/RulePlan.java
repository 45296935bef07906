package org.imstier.pdf.subscriber;

import com.google.common.collect.Maps;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.imstier.diameter.gx.RuleChange;
import org.imstier.policy.decision.Rule;
import org.imstier.policy.gateway.BearerPerRule;
import org.jspecify.annotations.Nullable;

/**
 * The next step toward the rules that a standard gateway is to have.
 *
 * @param change null if there is nothing to send now
 * @param rules the flows of each rule in the change, by its name at the gateway
 * @param delivery what the gateway has, or may have, once the change is sent
 */
record RulePlan(@Nullable RuleChange change, Map<String, List<Rule>> rules, Delivery delivery) {
    static RulePlan of(GatewaySession session, List<AfSession> calls, Instant now) {
        return of(session, session.wantedRules(), Set.of(), calls, now);
    }

    /** The operator's rules alone, for the answer that opens a session. */
    static RulePlan ofOperatorRules(GatewaySession session, Instant now) {
        Map<String, List<Rule>> wanted = session.operatorRules().wanted(session.addresses());
        Set<String> others = session.delivery().rules().entries().stream()
                .map(RuleTable.Entry::name)
                .filter(name -> !wanted.containsKey(name))
                .collect(Collectors.toSet());
        return of(session, wanted, others, List.of(), now);
    }

    /** @param untouched the names of rules that are to stay as the gateway has them */
    private static RulePlan of(
            GatewaySession session,
            Map<String, List<Rule>> wanted,
            Set<String> untouched,
            List<AfSession> calls,
            Instant now) {

        Delivery delivery = session.delivery();
        BearerPerRule limits = session.ipCan().profile().bearerPerRule().orElse(null);
        if (limits != null) {
            return new BearerPlanner(delivery, limits, untouched, now)
                    .plan(wanted, WithheldRules.of(session, calls, wanted, limits));
        }
        boolean reportAllocation =
                calls.stream().anyMatch(call -> call.bearers().wantsAllocationReports());
        // A rule that an update could not overwrite is removed first, and installed by the next request.
        Map<String, List<Rule>> next =
                Maps.filterEntries(wanted, rule -> delivery.rules().canOverwrite(rule.getKey(), rule.getValue()));
        return delivery.rules()
                .changeTo(next, untouched, reportAllocation, now)
                .map(change -> new RulePlan(
                        change, next, delivery.with(delivery.rules().sending(change))))
                .orElse(new RulePlan(null, Map.of(), delivery));
    }

    RulePlan {
        rules = change == null ? Map.of() : Map.copyOf(Maps.filterKeys(rules, change.installedNames()::contains));
    }
}
