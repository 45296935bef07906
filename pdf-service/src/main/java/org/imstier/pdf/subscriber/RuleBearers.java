package org.imstier.pdf.subscriber;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.imstier.common.data.Lists;
import org.imstier.policy.decision.Rule;
import org.jspecify.annotations.Nullable;

/**
 * The dedicated bearers of a gateway that makes one of each rule. It never reports that the radio has set one up or
 * released it, so each counts as settled a fixed time after the gateway's answer.
 *
 * @param all the oldest first, with those that are still being released
 * @param resumeAt set while a change waits for a bearer to settle
 */
public record RuleBearers(List<RuleBearer> all, @Nullable Instant resumeAt) {
    static final RuleBearers NONE = new RuleBearers(List.of(), null);

    /** What the gateway was last told of a bearer. */
    public enum State {
        /** Filters were sent, and the gateway has not answered since. */
        INSTALL_SENT,
        INSTALLED,
        /** Its removal was sent, and the gateway has not answered since. */
        REMOVAL_SENT,
        /** Its removal was refused, or its answer was lost. */
        REMOVAL_OWED,
        REMOVED
    }

    /**
     * One bearer.
     *
     * @param rule as it was last sent, under its name at the gateway and with every filter that the bearer may have
     * @param settledAt null while the gateway has not answered
     */
    public record RuleBearer(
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

        private RuleBearer answered(RuleTable table, Instant until) {
            return switch (state) {
                case INSTALL_SENT -> new RuleBearer(rule, State.INSTALLED, until);
                case REMOVAL_SENT ->
                    new RuleBearer(rule, table.entry(name()).isPresent() ? State.REMOVAL_OWED : State.REMOVED, until);
                case INSTALLED, REMOVAL_OWED, REMOVED -> this;
            };
        }
    }

    public RuleBearers {
        all = List.copyOf(all);
    }

    boolean awaitsAnswer() {
        return all.stream().anyMatch(bearer -> bearer.settledAt() == null);
    }

    /** The newest bearer of a rule, whatever number its name has. */
    Optional<RuleBearer> latestOf(String rule) {
        return Lists.find(
                Lists.reversed(all),
                bearer -> RuleNames.withoutNumber(bearer.name()).equals(rule));
    }

    /** The rule that the gateway means by a name. Empty for a bearer that has been replaced or is being removed. */
    Optional<String> ruleNamed(String name) {
        String rule = RuleNames.withoutNumber(name);
        boolean current = latestOf(rule)
                .map(bearer -> bearer.isInstalled() && bearer.name().equals(name))
                .orElse(true);
        return current ? Optional.of(rule) : Optional.empty();
    }

    /** Without those that no longer count against the gateway's limit: removed, or reported as gone. */
    RuleBearers withoutReleased(RuleTable table, Instant now) {
        return new RuleBearers(
                Lists.without(
                        all,
                        bearer -> bearer.isSettled(now)
                                && (bearer.state() == State.REMOVED
                                        || table.entry(bearer.name()).isEmpty())),
                resumeAt);
    }

    RuleBearers resumingAt(@Nullable Instant time) {
        return new RuleBearers(all, time);
    }

    /** @param whole the rule with the filters that the request leaves out. A change of rate alone need not settle */
    RuleBearers installing(Rule whole, boolean withFilters) {
        RuleBearer sent = Lists.find(
                        all, bearer -> !withFilters && bearer.name().equals(whole.name()))
                .map(known -> new RuleBearer(whole, known.state(), known.settledAt()))
                .orElse(new RuleBearer(whole, State.INSTALL_SENT, null));
        return new RuleBearers(Lists.put(all, sent, RuleBearer::name), resumeAt);
    }

    RuleBearers removing(List<String> names) {
        return new RuleBearers(
                Lists.map(
                        all,
                        bearer -> names.contains(bearer.name())
                                ? new RuleBearer(bearer.rule(), State.REMOVAL_SENT, null)
                                : bearer),
                resumeAt);
    }

    /**
     * A gateway reads its requests in order, so any answer shows that it has read or lost all earlier ones too.
     *
     * @param table as the answer has left it
     */
    RuleBearers answered(RuleTable table, Instant settledAt) {
        return new RuleBearers(Lists.map(all, bearer -> bearer.answered(table, settledAt)), resumeAt);
    }
}
