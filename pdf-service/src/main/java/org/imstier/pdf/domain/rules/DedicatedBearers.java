package org.imstier.pdf.domain.rules;

import static com.google.common.collect.Iterables.tryFind;
import static com.google.common.collect.Lists.reverse;
import static java.util.function.Predicate.not;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.imstier.common.data.Lists;
import org.imstier.policy.decision.Rule;
import org.jspecify.annotations.Nullable;

/**
 * The dedicated bearers of a gateway that makes one of each rule. Such a gateway never reports that the radio has set
 * one up or released it, so each counts as settled a fixed time after the gateway's answer.
 *
 * @param all the oldest first, with those that are still being released
 * @param resumeAt set while a change waits for a bearer to settle
 */
public record DedicatedBearers(
        List<DedicatedBearer> all, @Nullable Instant resumeAt) {
    static final DedicatedBearers NONE = new DedicatedBearers(List.of(), null);

    /** What the gateway was last told of a bearer. */
    public enum State {
        /** Filters were sent, and the gateway has not answered since. */
        INSTALL_SENT,
        INSTALLED,
        /** The rule's removal was sent, and the gateway has not answered since. */
        REMOVAL_SENT,
        /** The removal was refused, or its answer was lost. */
        REMOVAL_OWED,
        REMOVED
    }

    /**
     * One bearer.
     *
     * @param rule as it was last sent, under its name at the gateway and with every filter that the bearer may have
     * @param settledAt null while the gateway has not answered
     */
    public record DedicatedBearer(
            Rule rule, State state, @Nullable Instant settledAt) {
        String name() {
            return rule.name();
        }

        boolean isInstalled() {
            return state == State.INSTALL_SENT || state == State.INSTALLED;
        }

        boolean isSettled(Instant now) {
            return settledAt != null && !now.isBefore(settledAt);
        }

        private DedicatedBearer answered(RuleTable table, Instant until) {
            return switch (state) {
                case INSTALL_SENT -> new DedicatedBearer(rule, State.INSTALLED, until);
                case REMOVAL_SENT ->
                    new DedicatedBearer(
                            rule, table.entry(name()).isPresent() ? State.REMOVAL_OWED : State.REMOVED, until);
                case INSTALLED, REMOVAL_OWED, REMOVED -> this;
            };
        }
    }

    public DedicatedBearers {
        all = List.copyOf(all);
    }

    boolean awaitsAnswer() {
        return all.stream().anyMatch(bearer -> bearer.settledAt() == null);
    }

    /** The newest bearer of a rule, whatever number its name has. */
    Optional<DedicatedBearer> latestOf(String rule) {
        return tryFind(
                        reverse(all),
                        bearer -> RuleNames.withoutNumber(bearer.name()).equals(rule))
                .toJavaUtil();
    }

    /** The rule that the gateway means by a name. Empty for a bearer that has been replaced or is being removed. */
    public Optional<String> ruleNamed(String name) {
        String rule = RuleNames.withoutNumber(name);
        boolean current = latestOf(rule)
                .map(bearer -> bearer.isInstalled() && bearer.name().equals(name))
                .orElse(true);
        return current ? Optional.of(rule) : Optional.empty();
    }

    /** Drops the bearers that no longer count against the gateway's limit: removed, or reported as gone. */
    DedicatedBearers withoutReleased(RuleTable table, Instant now) {
        Predicate<DedicatedBearer> released = bearer -> bearer.isSettled(now)
                && (bearer.state() == State.REMOVED
                        || table.entry(bearer.name()).isEmpty());
        return new DedicatedBearers(all.stream().filter(not(released)).toList(), resumeAt);
    }

    DedicatedBearers resumingAt(@Nullable Instant time) {
        return new DedicatedBearers(all, time);
    }

    /**
     * Notes that a rule is being sent, given {@code whole}, with the filters that the request leaves out. A change of
     * rate alone need not settle.
     */
    DedicatedBearers installing(Rule whole, boolean withFilters) {
        DedicatedBearer sent = tryFind(
                        all, bearer -> !withFilters && bearer.name().equals(whole.name()))
                .toJavaUtil()
                .map(known -> new DedicatedBearer(whole, known.state(), known.settledAt()))
                .orElse(new DedicatedBearer(whole, State.INSTALL_SENT, null));
        return new DedicatedBearers(Lists.put(all, sent, DedicatedBearer::name), resumeAt);
    }

    DedicatedBearers removing(List<String> names) {
        return new DedicatedBearers(
                all.stream()
                        .map(bearer -> names.contains(bearer.name())
                                ? new DedicatedBearer(bearer.rule(), State.REMOVAL_SENT, null)
                                : bearer)
                        .toList(),
                resumeAt);
    }

    /**
     * Notes an answer. A gateway reads its requests in order, so any answer shows that it has read or lost all earlier
     * ones too.
     *
     * @param table as the answer has left it
     */
    public DedicatedBearers answered(RuleTable table, Instant settledAt) {
        return new DedicatedBearers(
                all.stream().map(bearer -> bearer.answered(table, settledAt)).toList(), resumeAt);
    }
}
