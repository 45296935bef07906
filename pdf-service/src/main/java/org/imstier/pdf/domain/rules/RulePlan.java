package org.imstier.pdf.domain.rules;

import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.imstier.policy.decision.Rule;
import org.jspecify.annotations.Nullable;

/**
 * The next step toward the rules that a gateway is to have.
 *
 * @param change null if there is nothing to send now
 * @param rules the flows of each rule in the change, by its name at the gateway
 * @param provisioning what the gateway has, or may have, once the change is sent
 */
public record RulePlan(@Nullable RuleUpdate change, Map<String, List<Rule>> rules, RuleProvisioning provisioning) {
    public RulePlan {
        Map<String, List<Rule>> changed = new HashMap<>(rules);
        changed.keySet().retainAll(change == null ? List.of() : change.installedNames());
        rules = Collections.unmodifiableMap(changed);
    }

    /**
     * Plans for a gateway that binds rules to bearers as TS 23.203 says. {@link BearerPlanner} plans for the others.
     *
     * @param untouched the names of rules that are to stay as the gateway has them
     */
    public static RulePlan of(
            RuleProvisioning provisioning,
            Map<String, List<Rule>> wanted,
            Set<String> untouched,
            boolean reportAllocation,
            Instant now) {
        RuleTable table = provisioning.rules();
        // A rule that an update could not overwrite is removed first, and installed by the next request.
        Map<String, List<Rule>> next = new LinkedHashMap<>(wanted);
        next.entrySet().removeIf(rule -> !table.canOverwrite(rule.getKey(), rule.getValue()));
        return table.changeTo(next, untouched, reportAllocation, now)
                .map(change -> new RulePlan(change, next, provisioning.with(table.sending(change))))
                .orElse(new RulePlan(null, Map.of(), provisioning));
    }
}
