package org.imstier.pdf.subscriber;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.imstier.common.data.Lists;
import org.imstier.common.id.FlowId;
import org.imstier.common.id.SessionId;
import org.imstier.diameter.base.Result;
import org.imstier.diameter.gx.BearerDecision;
import org.imstier.diameter.gx.RuleChange;
import org.imstier.diameter.gx.RuleReport;
import org.imstier.policy.decision.AuthorizedFlow;
import org.imstier.policy.decision.Rule;
import org.jspecify.annotations.Nullable;

/**
 * What a standard gateway's answer does to its rules. A rule that it will not change stays as it was, and only one that
 * it will not install fails (TS 29.212 4.5.12).
 */
public final class RuleRefusals {
    /** The Rule-Failure-Code that stands in where a gateway refuses rules and gives none (5.3.38). */
    private static final long GATEWAY_MALFUNCTION = 4;

    /** The flows of a rule in two versions. */
    private record Change(List<Rule> from, List<Rule> to) {}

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
                session -> session.changingRules(table ->
                        table.installed(push.installed()).without(removed).notRemoved(change.remove(), now)));
        return refusedWhole ? refusing(answered, gateway, names, now) : answered;
    }

    /**
     * Repeating a decision that was understood and refused would only be refused again.
     *
     * @param refusal null unless the answer is a failure that names no rule
     */
    public static Subscriber answering(
            Subscriber subscriber, Push.WholeDecision push, @Nullable Result refusal, Instant now) {
        SessionId gateway = push.session().id();
        BearerDecision decision = push.decision();
        Subscriber answered = subscriber.changing(gateway, session -> session.acknowledging(decision));
        if (refusal == null) {
            return answered;
        }
        List<Rule> held = push.session()
                .context(decision.bearer())
                .map(context -> context.delivered().held())
                .orElse(List.of());
        if (held.isEmpty()
                && (refusal.equals(Result.PCC_RULE_EVENT) || decision.action() == BearerDecision.Action.ESTABLISH)) {
            return subscriber.withoutContext(gateway, decision.bearer());
        }
        if (!push.session().ipCan().dialect().takesRules()) {
            return answered;
        }
        // What it has not removed is named again in the bearer's next decision.
        Subscriber owing = answered.changing(
                gateway,
                session -> session.mapContexts(context -> context.bearer().equals(decision.bearer())
                        ? context.with(context.delivered().including(decision.removedRules()))
                        : context));
        return refusing(
                owing,
                gateway,
                Lists.without(decision.decision().rules(), held::contains).stream()
                        .map(Rule::name)
                        .toList(),
                now);
    }

    /** Takes the flows of a refused change back to what the gateway has kept, and has their AFs told. */
    static Subscriber keepingFormer(Subscriber subscriber, SessionId gateway, RuleReport report, Instant now) {
        GatewaySession session = subscriber.gatewaySession(gateway).orElse(null);
        if (session == null) {
            return subscriber;
        }
        List<String> names = report.names();
        List<Change> changes = names.stream()
                .flatMap(name -> lastChange(session, name).stream())
                .toList();
        OperatorRules operatorRules = session.operatorRules();
        for (Change change : changes) {
            operatorRules = operatorRules.keeping(change.from().get(0), change.to(), session.addresses());
        }
        Subscriber kept = subscriber.with(session.with(operatorRules)
                .changingRules(rules -> rules.reverted(names))
                .mapContexts(context -> context.with(context.delivered().reverted(names))));
        for (AfSession call : subscriber.afSessions()) {
            kept = keeping(kept, call, BearerFates.concerned(session, call, report), changes, now);
        }
        return kept;
    }

    private static Subscriber keeping(
            Subscriber subscriber, AfSession call, List<FlowId> concerned, List<Change> changes, Instant now) {
        Map<FlowId, AuthorizedFlow> flows = call.flows();
        Bearers bearers = call.bearers();
        List<FlowId> added = new ArrayList<>();
        for (FlowId flow : concerned) {
            Rule asked = new Rule(RuleNames.of(call.tokenId(), flow), requireNonNull(flows.get(flow)));
            // A flow that the AF has changed again since is for the next request to decide.
            for (Change change : Lists.without(changes, other -> !other.to().contains(asked))) {
                Rule before = Lists.find(change.from(), rule -> rule.name().equals(asked.name()))
                        .orElse(null);
                if (before == null) {
                    added.add(flow);
                } else {
                    bearers = bearers.keeping(flow, before.flow());
                }
            }
        }
        AfSession told = call.with(bearers.notAllocated(Lists.without(concerned, added::contains)));
        return BearerFates.release(subscriber.with(told), told, added, ReleaseCause.FAILURE, now);
    }

    private static Subscriber refusing(Subscriber subscriber, SessionId gateway, List<String> names, Instant now) {
        Predicate<String> isChange = name -> subscriber
                .gatewaySession(gateway)
                .flatMap(session -> lastChange(session, name))
                .isPresent();
        List<String> changed = Lists.without(names, isChange.negate());
        List<String> added = Lists.without(names, isChange);
        Subscriber kept = keepingFormer(subscriber, gateway, failure(changed, RuleReport.Status.ACTIVE), now);
        // Part of the request may have been carried out, so the new rules count as installed and are removed next.
        return BearerFates.applyToFlows(kept, gateway, failure(added, RuleReport.Status.INACTIVE), now);
    }

    /** Empty for a rule of which the gateway has had only one version. */
    private static Optional<Change> lastChange(GatewaySession session, String name) {
        Predicate<Rule> another = rule -> !rule.name().equals(name);
        return Stream.concat(
                        session
                                .delivery()
                                .rules()
                                .entry(name)
                                .map(entry -> new Change(entry.former(), entry.held()))
                                .stream(),
                        session.contexts().stream()
                                .map(Context::delivered)
                                .map(known -> new Change(
                                        Lists.without(known.former(), another), Lists.without(known.held(), another))))
                .filter(change -> !change.from().isEmpty() && !change.to().isEmpty())
                .findFirst();
    }

    private static RuleReport failure(List<String> names, RuleReport.Status status) {
        return new RuleReport(names, null, status, GATEWAY_MALFUNCTION);
    }
}
