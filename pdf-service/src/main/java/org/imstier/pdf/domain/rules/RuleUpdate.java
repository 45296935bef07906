package org.imstier.pdf.domain.rules;

import static com.google.common.collect.Lists.transform;

import java.util.ArrayList;
import java.util.List;
import org.imstier.policy.decision.Rule;

/**
 * The rules that a gateway is to install, change or remove in one step (TS 23.203 6.3.2).
 *
 * @param reportAllocation whether the gateway is to say when the rules have their bearer
 * @param activate the names of rules that are predefined at the gateway
 */
public record RuleUpdate(List<Install> install, List<String> remove, boolean reportAllocation, List<String> activate) {
    public static final RuleUpdate NONE = new RuleUpdate(List.of(), List.of(), false, List.of());

    /** A rule to install. Of two that match a packet, the lower precedence wins. */
    public record Install(Rule rule, int precedence) {}

    /** The names of the rules that are installed or activated. */
    public List<String> installedNames() {
        List<String> names =
                new ArrayList<>(transform(install, added -> added.rule().name()));
        names.addAll(activate);
        return names;
    }
}
