package org.imstier.pdf.domain.rules;

import static java.util.Objects.requireNonNull;
import static java.util.function.Predicate.not;

import com.google.common.collect.Sets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.imstier.pdf.domain.rules.DedicatedBearers.DedicatedBearer;
import org.imstier.policy.decision.Rule;
import org.imstier.policy.gateway.BearerPerRule;
import org.imstier.policy.media.FlowDescription;
import org.jspecify.annotations.Nullable;

/**
 * Plans one request to a gateway that makes a bearer of each rule, so that the gateway loses none of it. A bearer is
 * left alone until it has settled, a change that the gateway cannot make gets a new bearer, and no request exceeds a
 * limit.
 */
public final class BearerPlanner {
    private final RuleProvisioning provisioning;
    private final RuleTable table;
    private final DedicatedBearers bearers;
    private final BearerPerRule limits;
    private final Instant now;

    // Both hold rules by their names at the gateway.
    private final Map<String, List<Rule>> target = new LinkedHashMap<>();
    private final Set<String> untouched;

    private int freeBearers;
    private boolean isWaiting;

    /** @param untouched the names of rules that are to stay as the gateway has them */
    public BearerPlanner(RuleProvisioning provisioning, BearerPerRule limits, Set<String> untouched, Instant now) {
        this.provisioning = provisioning;
        this.table = provisioning.rules();
        this.bearers = provisioning.bearers().withoutReleased(table, now);
        this.limits = limits;
        this.untouched = new HashSet<>(untouched);
        this.now = now;
        this.freeBearers = limits.maxBearers() - bearers.all().size();
    }

    public RulePlan plan(Map<String, List<Rule>> wanted, Map<String, WithheldRules.Cause> withheld) {
        if (bearers.awaitsAnswer()) {
            // The gateway may be about to act on the unanswered request. If it then reads a second removal of a bearer,
            // it releases the whole session. So it is asked nothing else until it has answered an empty request.
            return new RulePlan(RuleUpdate.NONE, Map.of(), provisioning);
        }
        wanted.forEach((name, flows) -> place(name, flows, withheld.get(name)));
        List<DedicatedBearer> unsettled =
                bearers.all().stream().filter(bearer -> !bearer.isSettled(now)).toList();
        Set<String> leftAlone = Sets.union(
                untouched, unsettled.stream().map(DedicatedBearer::name).collect(Collectors.toSet()));
        // The gateway reports no allocation, and logs an error when it is asked to.
        return table.changeTo(target, leftAlone, false, now).map(this::sending).orElseGet(() -> waitingFor(unsettled));
    }

    private void place(String name, List<Rule> flows, WithheldRules.@Nullable Cause withheld) {
        DedicatedBearer latest = bearers.latestOf(name).orElse(null);
        DedicatedBearer present = latest != null && latest.isInstalled() ? latest : null;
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
                    latest == null && table.entry(name).isEmpty()
                            ? name
                            : RuleNames.numbered(name, provisioning.round()),
                    flows);
        } else {
            isWaiting = true;
        }
    }

    private boolean canStayOn(DedicatedBearer bearer, List<Rule> flows) {
        Rule rule = RuleTable.combined(bearer.name(), flows);
        return table.has(rule)
                || (limits.canModify(bearer.rule(), rule)
                        && bearer.rule().flow().filters().size()
                                        + withNewFilters(rule).flow().filters().size()
                                <= limits.maxFilters());
    }

    /** Removals follow in the next request, so that a call has its new bearer before it loses the old one. */
    private RulePlan sending(RuleUpdate change) {
        if (change.installedNames().isEmpty()) {
            List<String> removed =
                    change.remove().stream().limit(limits.maxRulesPerRequest()).toList();
            return sending(new RuleUpdate(List.of(), removed, false, List.of()), bearers.removing(removed));
        }
        List<RuleUpdate.Install> install = new ArrayList<>();
        DedicatedBearers next = bearers;
        for (RuleUpdate.Install whole : change.install()) {
            Rule sent = withNewFilters(whole.rule());
            install.add(new RuleUpdate.Install(sent, whole.precedence()));
            next = next.installing(whole.rule(), !sent.flow().filters().isEmpty());
        }
        return sending(new RuleUpdate(install, List.of(), false, change.activate()), next);
    }

    private RulePlan sending(RuleUpdate change, DedicatedBearers next) {
        return new RulePlan(
                change, target, provisioning.with(table.sending(change)).with(next.resumingAt(null)));
    }

    private RulePlan waitingFor(List<DedicatedBearer> unsettled) {
        Instant resumeAt = !unsettled.isEmpty()
                        && (isWaiting
                                || table.changeTo(target, untouched, false, now).isPresent())
                ? unsettled.stream()
                        .map(bearer -> requireNonNull(bearer.settledAt()))
                        .min(Comparator.naturalOrder())
                        .orElseThrow()
                : null;
        return new RulePlan(null, Map.of(), provisioning.with(bearers.resumingAt(resumeAt)));
    }

    /** The rule without the filters that the gateway has acknowledged, which it would count twice. */
    private Rule withNewFilters(Rule rule) {
        List<FlowDescription> acknowledged =
                table.entry(rule.name()).map(RuleTable.Entry::held).orElse(List.of()).stream()
                        .flatMap(flow -> flow.flow().filters().stream())
                        .toList();
        return rule.withFilters(rule.flow().filters().stream()
                .filter(not(acknowledged::contains))
                .toList());
    }
}
