package org.imstier.pdf.domain.rules;

import java.util.List;
import java.util.stream.Stream;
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
        return Stream.concat(install.stream().map(added -> added.rule().name()), activate.stream())
                .toList();
    }
}
