package org.imstier.pdf.subscriber;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.imstier.common.data.Lists;
import org.imstier.diameter.gx.PccRule;
import org.imstier.diameter.gx.RuleChange;
import org.imstier.policy.decision.Rule;
import org.jspecify.annotations.Nullable;

/** The rules that a standard gateway has, or may have, for the bearers that the network asks for. */
public record RuleTable(List<Entry> entries) {
    static final RuleTable EMPTY = new RuleTable(List.of());

    /** Below what operators give their predefined rules, so that a call's packets are not caught by one of those. */
    private static final int FIRST_PRECEDENCE = 1;

    /** @param digest of what the gateway acknowledged; null from a request about the rule until its answer */
    public record Entry(
            String name, int precedence, @Nullable String digest) {}

    public RuleTable {
        entries = List.copyOf(entries);
    }

    /** What turns the gateway's rules into {@code wanted}, whatever became of the requests that it has not answered. */
    Optional<RuleChange> changeTo(List<Rule> wanted, boolean reportAllocation) {
        Set<Integer> taken = entries.stream().map(Entry::precedence).collect(Collectors.toCollection(HashSet::new));
        List<PccRule> install = new ArrayList<>();
        for (Rule rule : wanted) {
            Entry entry = Lists.find(entries, known -> known.name().equals(rule.name()))
                    .orElse(null);
            if (entry == null || !PccRule.digestOf(rule).equals(entry.digest())) {
                install.add(new PccRule(rule, entry == null ? take(taken) : entry.precedence()));
            }
        }
        List<String> remove = entries.stream()
                .map(Entry::name)
                .filter(name -> wanted.stream().noneMatch(rule -> rule.name().equals(name)))
                .toList();
        return install.isEmpty() && remove.isEmpty()
                ? Optional.empty()
                : Optional.of(new RuleChange(install, remove, reportAllocation));
    }

    RuleTable sending(RuleChange change) {
        List<Entry> changed = entries.stream()
                .map(entry -> change.remove().contains(entry.name())
                        ? new Entry(entry.name(), entry.precedence(), null)
                        : entry)
                .toList();
        for (PccRule rule : change.install()) {
            changed = Lists.put(changed, new Entry(rule.rule().name(), rule.precedence(), null), Entry::name);
        }
        return new RuleTable(changed);
    }

    /** A rule that the gateway has meanwhile reported as gone stays gone. */
    RuleTable acknowledging(RuleChange change) {
        return new RuleTable(without(change.remove()).entries.stream()
                .map(entry -> Lists.find(
                                change.install(), rule -> rule.rule().name().equals(entry.name()))
                        .map(rule -> new Entry(entry.name(), entry.precedence(), PccRule.digestOf(rule.rule())))
                        .orElse(entry))
                .toList());
    }

    RuleTable without(Collection<String> names) {
        return new RuleTable(Lists.without(entries, entry -> names.contains(entry.name())));
    }

    private static int take(Set<Integer> taken) {
        int precedence = FIRST_PRECEDENCE;
        while (!taken.add(precedence)) {
            precedence++;
        }
        return precedence;
    }
}
