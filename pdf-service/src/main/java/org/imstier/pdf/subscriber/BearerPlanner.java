package org.imstier.pdf.subscriber;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Sets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.imstier.common.data.Lists;
import org.imstier.diameter.gx.PccRule;
import org.imstier.diameter.gx.RuleChange;
import org.imstier.policy.decision.Rule;
import org.imstier.policy.gateway.BearerPerRule;
import org.imstier.policy.media.FlowDescription;
import org.jspecify.annotations.Nullable;

/**
 * Plans one request to a gateway that makes a bearer of each rule, so that the gateway loses none of it. A bearer is
 * left alone until it has settled, a change that the gateway cannot make gets a new bearer, and no request exceeds a
 * limit.
 */
final class BearerPlanner {
    private final Delivery delivery;
    private final RuleTable table;
    private final RuleBearers bearers;
    private final BearerPerRule limits;
    private final Instant now;

    // By their names at the gateway.
    private final Map<String, List<Rule>> target = new LinkedHashMap<>();
    private final Set<String> untouched;

    private int freeBearers;
    private boolean isWaiting;

    /** @param untouched the names of rules that are to stay as the gateway has them */
    BearerPlanner(Delivery delivery, BearerPerRule limits, Set<String> untouched, Instant now) {
        this.delivery = delivery;
        this.table = delivery.rules();
        this.bearers = delivery.bearers().withoutReleased(table, now);
        this.limits = limits;
        this.untouched = new HashSet<>(untouched);
        this.now = now;
        this.freeBearers = limits.maxBearers() - bearers.all().size();
    }

    RulePlan plan(Map<String, List<Rule>> wanted, Map<String, WithheldRules.Cause> withheld) {
        if (bearers.awaitsAnswer()) {
            // The gateway may be about to act on the unanswered request. If it then reads a second removal of a bearer,
            // it releases the whole session. So it is asked nothing else until it has answered an empty request.
            return new RulePlan(RuleChange.NONE, Map.of(), delivery);
        }
        wanted.forEach((name, flows) -> place(name, flows, withheld.get(name)));
        List<RuleBearers.RuleBearer> unsettled = Lists.without(bearers.all(), bearer -> bearer.isSettled(now));
        Set<String> leftAlone = Sets.union(untouched, Set.copyOf(Lists.map(unsettled, RuleBearers.RuleBearer::name)));
        // The gateway reports no allocation, and logs an error when it is asked to.
        return table.changeTo(target, leftAlone, false, now).map(this::sending).orElseGet(() -> waitingFor(unsettled));
    }

    private void place(String name, List<Rule> flows, WithheldRules.@Nullable Cause withheld) {
        RuleBearers.RuleBearer latest = bearers.latestOf(name).orElse(null);
        RuleBearers.RuleBearer present = latest != null && latest.isInstalled() ? latest : null;
        if (flows.isEmpty()) {
            // A predefined rule has no bearer, and cannot change its name to get round one that has the same.
            if (latest == null) {
                target.put(name, flows);
            } else {
                isWaiting = true;
            }
        } else if (withheld != null) {
            if (present != null && withheld != WithheldRules.Cause.NO_BEARER_LEFT) {
                untouched.add(present.name());
            }
        } else if (present != null && (!present.isSettled(now) || canStayOn(present, flows))) {
            target.put(present.name(), flows);
        } else if (freeBearers > 0) {
            freeBearers--;
            target.put(
                    latest == null && table.entry(name).isEmpty() ? name : RuleNames.numbered(name, delivery.round()),
                    flows);
        } else {
            isWaiting = true;
        }
    }

    private boolean canStayOn(RuleBearers.RuleBearer bearer, List<Rule> flows) {
        Rule rule = RuleTable.combined(bearer.name(), flows);
        return table.has(rule)
                || (limits.canModify(bearer.rule(), rule)
                        && bearer.rule().flow().filters().size()
                                        + withNewFilters(rule).flow().filters().size()
                                <= limits.maxFilters());
    }

    /** Removals follow in the next request, so that a call has its new bearer before it loses the old one. */
    private RulePlan sending(RuleChange change) {
        if (change.installedNames().isEmpty()) {
            List<String> removed =
                    change.remove().stream().limit(limits.maxRulesPerRequest()).toList();
            return sending(new RuleChange(List.of(), removed, false), bearers.removing(removed));
        }
        List<PccRule> install = new ArrayList<>();
        RuleBearers next = bearers;
        for (PccRule whole : change.install()) {
            Rule sent = withNewFilters(whole.rule());
            install.add(new PccRule(sent, whole.precedence()));
            next = next.installing(whole.rule(), !sent.flow().filters().isEmpty());
        }
        return sending(new RuleChange(install, List.of(), false, change.activate()), next);
    }

    private RulePlan sending(RuleChange change, RuleBearers next) {
        return new RulePlan(change, target, delivery.with(table.sending(change)).with(next.resumingAt(null)));
    }

    private RulePlan waitingFor(List<RuleBearers.RuleBearer> unsettled) {
        Instant resumeAt = !unsettled.isEmpty()
                        && (isWaiting
                                || table.changeTo(target, untouched, false, now).isPresent())
                ? Collections.min(Lists.map(unsettled, bearer -> requireNonNull(bearer.settledAt())))
                : null;
        return new RulePlan(null, Map.of(), delivery.with(bearers.resumingAt(resumeAt)));
    }

    /** Without the filters that the gateway has acknowledged, which it would count twice. */
    private Rule withNewFilters(Rule rule) {
        List<FlowDescription> acknowledged = Lists.flatMap(
                table.entry(rule.name()).map(RuleTable.Entry::held).orElse(List.of()),
                flow -> flow.flow().filters());
        return rule.withFilters(Lists.without(rule.flow().filters(), acknowledged::contains));
    }
}
