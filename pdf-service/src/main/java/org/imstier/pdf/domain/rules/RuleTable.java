package org.imstier.pdf.domain.rules;

import static com.google.common.collect.Collections2.filter;
import static com.google.common.collect.Iterables.tryFind;
import static com.google.common.collect.Lists.transform;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.imstier.common.data.Latest;
import org.imstier.common.data.Lists;
import org.imstier.policy.decision.AuthorizedFlow;
import org.imstier.policy.decision.Rule;
import org.jspecify.annotations.Nullable;

/**
 * The rules that a standard gateway has, or may have: those of the bearers that the network asks for, and the
 * operator's. A rule is given as its flows, and one that is predefined at the gateway has none.
 */
public record RuleTable(List<Entry> entries) {
    static final RuleTable EMPTY = new RuleTable(List.of());

    /**
     * The precedence of a call's first rule. It is below what operators give their predefined rules, so that a call's
     * packets are not caught by one of those.
     */
    private static final int FIRST_PRECEDENCE = 1;

    private static final int FIRST_PRECEDENCE_OF_THE_OPERATOR = 1_000;

    /** The digest of a rule that has no definition. */
    private static final String PREDEFINED = "predefined";

    /** Stands for a digest until the record is stored. */
    private static final String ACKNOWLEDGED = "acknowledged";

    /** The pause doubles from a second, so a rule is given up after some seventeen minutes. */
    private static final int MAX_REFUSED_REMOVALS = 10;

    /**
     * One rule.
     *
     * @param digest null from a request about the rule until its answer. Only the store gives it a content: see
     *     {@link #withDigests}
     * @param held the flows of the version that the gateway acknowledged
     * @param former those of the version before, since a gateway may report later that the change has failed
     * @param removal set once the gateway has refused to remove the rule
     */
    public record Entry(
            String name,
            int precedence,
            @Nullable String digest,
            List<Rule> held,
            List<Rule> former,
            @Nullable Removal removal) {
        public Entry {
            // Absent from what earlier releases stored.
            held = List.copyOf(requireNonNullElse(held, List.of()));
            former = List.copyOf(requireNonNullElse(former, List.of()));
        }

        /** Whether the gateway has acknowledged a rule of exactly these flows. */
        private boolean isAcknowledgedAs(List<Rule> flows) {
            if (digest == null || flows.isEmpty() || held.isEmpty()) {
                return flows.isEmpty() && PREDEFINED.equals(digest);
            }
            return held.equals(flows) || combined(name, held).equals(combined(name, flows));
        }

        private Entry inDoubt() {
            return new Entry(name, precedence, null, List.of(), List.of(), removal);
        }

        private Entry sentWith(int given) {
            return new Entry(name, given, null, held, former, null);
        }

        private Entry acknowledged(List<Rule> flows) {
            return new Entry(name, precedence, flows.isEmpty() ? PREDEFINED : ACKNOWLEDGED, flows, held, null);
        }

        private Entry reverted() {
            return former.isEmpty() || former.containsAll(held)
                    ? this
                    : new Entry(name, precedence, digest == null ? null : ACKNOWLEDGED, former, List.of(), null);
        }

        private Entry notRemoved(Instant now) {
            Removal next = new Removal(refusals() + 1, now.plusSeconds(1L << refusals()));
            return new Entry(name, precedence, null, List.of(), List.of(), next);
        }

        private Entry withDigest(Function<Rule, String> digestOf) {
            return ACKNOWLEDGED.equals(digest)
                    ? new Entry(name, precedence, digestOf.apply(combined(name, held)), held, former, removal)
                    : this;
        }

        private static Entry unsent(String name) {
            return new Entry(name, 0, null, List.of(), List.of(), null);
        }

        private int refusals() {
            return removal == null ? 0 : removal.refusals();
        }
    }

    /** How often a removal has been refused, and when it is tried again. */
    public record Removal(int refusals, Instant retryAt) {}

    public RuleTable {
        entries = List.copyOf(entries);
    }

    public Optional<Entry> entry(String name) {
        return tryFind(entries, entry -> entry.name().equals(name)).toJavaUtil();
    }

    /** Whether the gateway has acknowledged exactly this rule. */
    boolean has(Rule rule) {
        return entry(rule.name())
                .filter(entry -> entry.isAcknowledgedAs(List.of(rule)))
                .isPresent();
    }

    /** Whether installing an operator's rule would leave nothing of the version that the gateway has. */
    boolean canOverwrite(String name, List<Rule> flows) {
        Entry entry = entry(name).orElse(null);
        if (entry == null || entry.digest() == null) {
            return true;
        }
        return (flows.isEmpty() || entry.held().isEmpty())
                ? flows.isEmpty() == entry.digest().equals(PREDEFINED)
                : (flows.get(0).options() == null
                        || flows.get(0).overwrites(entry.held().get(0)));
    }

    /**
     * What turns the gateway's rules into {@code wanted}, whatever became of the requests that it has not answered. A
     * removal that it has refused goes in a request of its own, or it could get the rules of a new call refused.
     *
     * @param untouched the names of rules that are neither changed nor removed
     */
    Optional<RuleUpdate> changeTo(
            Map<String, List<Rule>> wanted, Set<String> untouched, boolean reportAllocation, Instant now) {
        Set<Integer> taken = new HashSet<>(transform(entries, Entry::precedence));
        List<RuleUpdate.Install> install = new ArrayList<>();
        List<String> activate = new ArrayList<>();
        wanted.forEach((name, flows) -> {
            Entry entry = entry(name).orElse(null);
            if (untouched.contains(name) || (entry != null && entry.isAcknowledgedAs(flows))) {
                return;
            }
            if (flows.isEmpty()) {
                activate.add(name);
            } else {
                Rule rule = combined(name, flows);
                install.add(new RuleUpdate.Install(rule, precedenceOf(rule, entry, taken)));
            }
        });
        boolean installs = !install.isEmpty() || !activate.isEmpty();
        List<Entry> unwanted = new ArrayList<>(entries);
        unwanted.removeIf(entry -> wanted.containsKey(entry.name()) || untouched.contains(entry.name()));
        List<Entry> remove = new ArrayList<>(unwanted);
        remove.removeIf(entry -> entry.removal() != null);
        if (!installs && remove.isEmpty()) {
            remove.addAll(filter(
                    unwanted,
                    entry -> !requireNonNull(entry.removal()).retryAt().isAfter(now)));
        }
        return !installs && remove.isEmpty()
                ? Optional.empty()
                : Optional.of(new RuleUpdate(
                        install, List.copyOf(transform(remove, Entry::name)), reportAllocation, activate));
    }

    RuleTable sending(RuleUpdate change) {
        List<Entry> changed = map(change.remove(), Entry::inDoubt).entries;
        for (RuleUpdate.Install rule : change.install()) {
            String name = rule.rule().name();
            changed =
                    Lists.put(changed, entry(name).orElse(Entry.unsent(name)).sentWith(rule.precedence()), Entry::name);
        }
        for (String name : change.activate()) {
            changed = Lists.put(changed, Entry.unsent(name), Entry::name);
        }
        return new RuleTable(changed);
    }

    /** Notes that the gateway has acknowledged these rules. One that it has meanwhile reported as gone stays gone. */
    public RuleTable installed(Map<String, List<Rule>> rules) {
        return map(rules.keySet(), entry -> entry.acknowledged(requireNonNull(rules.get(entry.name()))));
    }

    /**
     * Goes back to the former version of each rule. One that only lacks flows of that version stays as acknowledged: it
     * is still what is wanted, and would be sent and refused for ever.
     */
    public RuleTable reverted(Collection<String> names) {
        return map(names, Entry::reverted);
    }

    /** Schedules another removal of these rules, which keep their precedences while the gateway may have them. */
    public RuleTable notRemoved(Collection<String> names, Instant now) {
        if (names.isEmpty() || entries.isEmpty()) {
            return this;
        }
        RuleTable counted = map(names, entry -> entry.notRemoved(now));
        return new RuleTable(counted.entries.stream()
                .filter(entry -> entry.refusals() <= MAX_REFUSED_REMOVALS)
                .toList());
    }

    public RuleTable inDoubt() {
        return new RuleTable(List.copyOf(transform(entries, Entry::inDoubt)));
    }

    public RuleTable without(Collection<String> names) {
        return names.isEmpty()
                ? this
                : new RuleTable(List.copyOf(filter(entries, entry -> !names.contains(entry.name()))));
    }

    void addTimersTo(List<Instant> timers) {
        for (Entry entry : entries) {
            if (entry.removal() != null) {
                timers.add(entry.removal().retryAt());
            }
        }
    }

    /** Fills in the digests that stored format 1 has for acknowledged rules. An older PDF compares rules by them. */
    public RuleTable withDigests(Function<Rule, String> digest) {
        return new RuleTable(List.copyOf(transform(entries, entry -> entry.withDigest(digest))));
    }

    private RuleTable map(Collection<String> names, UnaryOperator<Entry> change) {
        return names.isEmpty()
                ? this
                : new RuleTable(List.copyOf(
                        transform(entries, entry -> names.contains(entry.name()) ? change.apply(entry) : entry)));
    }

    static Rule combined(String name, List<Rule> flows) {
        AuthorizedFlow all = flows.get(0).flow();
        for (Rule next : flows.subList(1, flows.size())) {
            all = all.combinedWith(next.flow());
        }
        return new Rule(name, all, flows.get(0).options());
    }

    private static int precedenceOf(Rule rule, @Nullable Entry known, Set<Integer> taken) {
        Integer fixed =
                Latest.of(known == null || known.precedence() == 0 ? null : known.precedence(), rule.precedence());
        if (fixed != null) {
            taken.add(fixed);
            return fixed;
        }
        int precedence = rule.options() == null ? FIRST_PRECEDENCE : FIRST_PRECEDENCE_OF_THE_OPERATOR;
        while (!taken.add(precedence)) {
            precedence++;
        }
        return precedence;
    }
}
