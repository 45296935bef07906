package org.imstier.pdf.subscriber;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Maps;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.imstier.common.data.Lists;
import org.imstier.common.id.FlowId;
import org.imstier.common.id.SessionId;
import org.imstier.diameter.gx.RuleChange;
import org.imstier.diameter.gx.RuleReport;
import org.imstier.policy.decision.AuthorizedFlow;
import org.imstier.policy.decision.Rule;

/**
 * What a standard gateway's answer does to its rules. A rule that it will not change stays as it was, and only one that
 * it will not install fails (TS 29.212 4.5.12).
 */
public final class RuleRefusals {
    /** The Rule-Failure-Code that stands in where a gateway refuses rules and gives none (5.3.38). */
    private static final long GATEWAY_MALFUNCTION = 4;

    private RuleRefusals() {}

    /**
     * @param refusedWhole whether the answer is a failure that names no rule
     * @param reports those of the answer, which are still for {@link BearerFates#reporting} to apply
     */
    public static Subscriber answering(
            Subscriber subscriber, Push.Rules push, boolean refusedWhole, List<RuleReport> reports, Instant now) {
        SessionId gateway = push.session().id();
        RuleChange change = push.change();
        List<String> names = change.installedNames();
        List<String> removed = Lists.without(
                change.remove(),
                name -> refusedWhole
                        || reports.stream()
                                .anyMatch(report -> report.isRefusedChange()
                                        && report.names().contains(name)));
        Subscriber answered = subscriber.changing(
                gateway,
                session -> session.changingRules(
                        table -> table.installed(Maps.filterKeys(push.session().wantedRules(), names::contains))
                                .without(removed)
                                .notRemoved(change.remove(), now)));
        if (!refusedWhole || names.isEmpty()) {
            return answered;
        }
        RuleTable table = rulesOf(answered, gateway);
        Predicate<String> isChange = name ->
                table.entry(name).filter(entry -> !entry.former().isEmpty()).isPresent();
        List<String> changed = Lists.without(names, isChange.negate());
        List<String> added = Lists.without(names, isChange);
        // A report without names would be about a whole bearer.
        Subscriber kept = changed.isEmpty()
                ? answered
                : keepingFormer(answered, gateway, failure(changed, RuleReport.Status.ACTIVE), now);
        // Part of the request may have been carried out, so the new rules stay in the table and are removed next.
        return added.isEmpty()
                ? kept
                : BearerFates.applyToFlows(kept, gateway, failure(added, RuleReport.Status.INACTIVE), now);
    }

    /** Takes the flows of a refused change back to what the gateway has kept, and has their AFs told. */
    static Subscriber keepingFormer(Subscriber subscriber, SessionId gateway, RuleReport report, Instant now) {
        RuleTable table = rulesOf(subscriber, gateway);
        List<RuleTable.Entry> entries = report.names().stream()
                .flatMap(name -> table.entry(name).stream())
                .filter(entry -> !entry.former().isEmpty())
                .toList();
        List<Rule> refused =
                entries.stream().flatMap(entry -> entry.held().stream()).toList();
        List<Rule> former =
                entries.stream().flatMap(entry -> entry.former().stream()).toList();
        List<Context> contexts =
                subscriber.gatewaySession(gateway).map(GatewaySession::contexts).orElse(List.of());
        Subscriber kept =
                subscriber.changing(gateway, session -> session.changingRules(rules -> rules.reverted(report.names())));
        for (AfSession session : subscriber.afSessions()) {
            List<FlowId> concerned = BearerFates.concerned(contexts, session, report);
            Map<FlowId, AuthorizedFlow> flows = session.flows();
            Bearers bearers = session.bearers();
            List<FlowId> added = new ArrayList<>();
            for (FlowId flow : concerned) {
                String name = RuleNames.of(session.tokenId(), flow);
                // A flow that the AF has changed again since is for the next request to decide.
                if (refused.contains(new Rule(name, requireNonNull(flows.get(flow))))) {
                    Rule before =
                            Lists.find(former, rule -> rule.name().equals(name)).orElse(null);
                    if (before == null) {
                        added.add(flow);
                    } else {
                        bearers = bearers.keeping(flow, before.flow());
                    }
                }
            }
            AfSession told = session.with(bearers.notChanged(Lists.without(concerned, added::contains)));
            kept = BearerFates.release(kept.with(told), told, added, true, now);
        }
        return kept;
    }

    private static RuleTable rulesOf(Subscriber subscriber, SessionId gateway) {
        return subscriber
                .gatewaySession(gateway)
                .map(session -> session.delivery().rules())
                .orElse(RuleTable.EMPTY);
    }

    private static RuleReport failure(List<String> names, RuleReport.Status status) {
        return new RuleReport(names, null, status, GATEWAY_MALFUNCTION);
    }
}
