package org.imstier.pdf.domain.rules;

import com.google.common.collect.Iterables;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.imstier.common.data.Lists;
import org.imstier.common.id.UeAddress;
import org.imstier.policy.decision.Rule;
import org.imstier.policy.operator.OperatorRule;
import org.imstier.policy.operator.RuleName;
import org.jspecify.annotations.Nullable;

/** The operator's rules of one gateway session: its profile's when it opened, as REST has changed them since. */
public record OperatorRules(List<Entry> entries) {
    public static final OperatorRules NONE = new OperatorRules(List.of());

    /**
     * One rule.
     *
     * @param inactive whether the gateway has refused it or reported it gone. It is sent again only when it is put
     *     again
     * @param failure the failure code of that report
     */
    public record Entry(
            OperatorRule rule, boolean inactive, @Nullable Long failure) {
        public String name() {
            return rule.name().value();
        }
    }

    public OperatorRules {
        entries = List.copyOf(entries);
    }

    public static OperatorRules of(List<OperatorRule> rules) {
        return new OperatorRules(
                rules.stream().map(rule -> new Entry(rule, false, null)).toList());
    }

    /** The active rules that fit these addresses, by name. A predefined rule has no flows. */
    public Map<String, List<Rule>> wanted(List<UeAddress> addresses) {
        Map<String, List<Rule>> wanted = new LinkedHashMap<>();
        for (Entry entry : Iterables.filter(entries, known -> !known.inactive())) {
            entry.rule()
                    .narrowedTo(addresses)
                    .ifPresent(rule -> wanted.put(entry.name(), Lists.ofPresent(rule.definition(), null)));
        }
        return wanted;
    }

    public OperatorRules with(OperatorRule rule) {
        return new OperatorRules(Lists.put(entries, new Entry(rule, false, null), Entry::name));
    }

    public OperatorRules without(RuleName name) {
        return new OperatorRules(entries.stream()
                .filter(entry -> !entry.rule().name().equals(name))
                .toList());
    }

    public OperatorRules inactive(List<String> names, @Nullable Long failure) {
        return new OperatorRules(entries.stream()
                .map(entry -> names.contains(entry.name()) ? new Entry(entry.rule(), true, failure) : entry)
                .toList());
    }

    /**
     * Takes a rule back to the version that the gateway has kept, unless it has been put again since the refused one.
     */
    public OperatorRules keeping(Rule kept, List<Rule> refused, List<UeAddress> addresses) {
        return kept.options() != null && refused.equals(wanted(addresses).get(kept.name()))
                ? with(new OperatorRule(new RuleName(kept.name()), kept))
                : this;
    }
}
