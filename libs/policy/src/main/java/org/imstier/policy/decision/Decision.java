package org.imstier.policy.decision;

import java.util.List;

/**
 * Everything that one PDP context is authorized for. It covers every call on the context, changed or not, and so
 * replaces any decision of a lower version.
 */
public record Decision(long version, AuthorizedQos qos, List<Rule> rules) {
    public Decision {
        rules = List.copyOf(rules);
    }

    public static Decision aggregate(long version, List<Rule> rules) {
        AuthorizedQos total = AuthorizedQos.NOTHING;
        for (Rule rule : rules) {
            total = total.combinedWith(rule.flow().qos());
        }
        return new Decision(version, total, rules);
    }
}
