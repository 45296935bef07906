package org.imstier.pdf.domain.session;

import static com.google.common.collect.Iterables.tryFind;
import static java.util.function.Predicate.not;

import com.google.common.collect.Iterables;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.imstier.pdf.domain.af.AfSession;
import org.imstier.pdf.domain.rules.BearerPlanner;
import org.imstier.pdf.domain.rules.RuleNames;
import org.imstier.pdf.domain.rules.RulePlan;
import org.imstier.pdf.domain.rules.RuleTable;
import org.imstier.pdf.domain.rules.RuleUpdate;
import org.imstier.pdf.domain.rules.WithheldRules;
import org.imstier.policy.decision.Rule;
import org.imstier.policy.gateway.BearerPerRule;

/** Works out what a gateway lacks in one session, and so what it is sent next. */
public final class GatewayPlanner {
    private GatewayPlanner() {}

    /** Hands the next request to {@code out}, unless an earlier one is still out, and notes that it is being sent. */
    static GatewaySession takeDue(
            GatewaySession session, List<AfSession> calls, Instant now, Instant answerBy, Consumer<GatewayUpdate> out) {
        if (!session.provisioning().maySend(now)) {
            return session;
        }
        List<BearerContext> decidedWhole = new ArrayList<>(session.contexts());
        decidedWhole.removeIf(session::isProvisionedAsRules);
        BearerContext behind = tryFind(decidedWhole, BearerContext::awaitsDelivery)
                .toJavaUtil()
                .orElse(null);
        if (behind != null) {
            GatewaySession sending = session.with(session.provisioning().sent(answerBy));
            out.accept(new GatewayUpdate.WholeDecision(sending, session.decisionFor(behind)));
            return sending.with(behind.sending());
        }
        // A rule that has moved to a context of the UE's has been installed there under the same name.
        GatewaySession known = session.changeRules(table -> table.without(BearerContext.ruleNamesOf(decidedWhole)));
        RulePlan plan = plan(known, wantedRules(known), Set.of(), calls, now);
        RuleUpdate change = plan.change();
        if (change == null) {
            return session.with(plan.provisioning().idle());
        }
        GatewaySession sending = session.with(plan.provisioning().sent(answerBy));
        out.accept(new GatewayUpdate.Rules(sending, change, plan.rules()));
        return sending;
    }

    /** Plans the operator's rules alone, for the answer that opens a session. */
    public static RulePlan planOperatorRules(GatewaySession session, Instant now) {
        Map<String, List<Rule>> wanted = session.operatorRules().wanted(session.addresses());
        Set<String> others = session.provisioning().rules().entries().stream()
                .map(RuleTable.Entry::name)
                .filter(not(wanted::containsKey))
                .collect(Collectors.toSet());
        return plan(session, wanted, others, List.of(), now);
    }

    /** The rules that are not sent for now, by name. Only a gateway that makes a bearer of each rule has any. */
    public static Map<String, WithheldRules.Cause> withheldRules(GatewaySession session, List<AfSession> calls) {
        return session.ipCan()
                .profile()
                .bearerPerRule()
                .map(limits -> withheld(session, wantedRules(session), calls, limits))
                .orElse(Map.of());
    }

    private static RulePlan plan(
            GatewaySession session,
            Map<String, List<Rule>> wanted,
            Set<String> untouched,
            List<AfSession> calls,
            Instant now) {
        BearerPerRule limits = session.ipCan().profile().bearerPerRule().orElse(null);
        if (limits != null) {
            return new BearerPlanner(session.provisioning(), limits, untouched, now)
                    .plan(wanted, withheld(session, wanted, calls, limits));
        }
        boolean reportAllocation = Iterables.any(calls, call -> call.bearers().wantsAllocationReports());
        return RulePlan.of(session.provisioning(), wanted, untouched, reportAllocation, now);
    }

    private static Map<String, WithheldRules.Cause> withheld(
            GatewaySession session, Map<String, List<Rule>> wanted, List<AfSession> calls, BearerPerRule limits) {
        List<Rule> callFlows = session.contexts().stream()
                .flatMap(context -> context.decision().rules().stream())
                .toList();
        return WithheldRules.of(wanted, callFlows, calls, session.provisioning().bearers(), limits);
    }

    /** The flows of each rule that the gateway is to have, by the rule's name. */
    private static Map<String, List<Rule>> wantedRules(GatewaySession session) {
        ProvisioningMode mode = session.ipCan().mode();
        if (!mode.takesRules()) {
            return Map.of();
        }
        Map<String, List<Rule>> wanted = new LinkedHashMap<>();
        for (BearerContext context : Iterables.filter(session.contexts(), session::isProvisionedAsRules)) {
            for (Rule rule : context.decision().rules()) {
                String name =
                        mode == ProvisioningMode.RULE_PER_COMPONENT ? RuleNames.ofComponent(rule.name()) : rule.name();
                wanted.computeIfAbsent(name, unused -> new ArrayList<>()).add(rule);
            }
        }
        wanted.putAll(session.operatorRules().wanted(session.addresses()));
        return wanted;
    }
}
