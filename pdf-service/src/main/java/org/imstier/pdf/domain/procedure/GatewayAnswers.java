package org.imstier.pdf.domain.procedure;

import static com.google.common.collect.Iterables.tryFind;
import static java.util.Objects.requireNonNull;
import static java.util.function.Predicate.not;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.imstier.common.id.FlowId;
import org.imstier.common.id.SessionId;
import org.imstier.pdf.domain.af.AfSession;
import org.imstier.pdf.domain.af.BearerStatus;
import org.imstier.pdf.domain.af.ReleaseCause;
import org.imstier.pdf.domain.rules.OperatorRules;
import org.imstier.pdf.domain.rules.RuleNames;
import org.imstier.pdf.domain.rules.RuleStatusReport;
import org.imstier.pdf.domain.rules.RuleTable;
import org.imstier.pdf.domain.rules.RuleUpdate;
import org.imstier.pdf.domain.session.BearerAuthorization;
import org.imstier.pdf.domain.session.BearerContext;
import org.imstier.pdf.domain.session.GatewaySession;
import org.imstier.pdf.domain.session.GatewayUpdate;
import org.imstier.pdf.domain.session.Subscriber;
import org.imstier.policy.decision.AuthorizedFlow;
import org.imstier.policy.decision.Rule;

/**
 * Where a gateway's answer to a {@link GatewayUpdate} lands. A rule that the gateway will not change stays as it was,
 * and only one that it will not install fails (TS 29.212 4.5.12).
 */
public final class GatewayAnswers {

    /** The flows of a rule in two versions. */
    private record Change(List<Rule> from, List<Rule> to) {}

    private GatewayAnswers() {}

    /** Applies the outcome of a request to its session, and ends the wait for it. */
    public static Subscriber apply(Subscriber subscriber, GatewayUpdate sent, PeerAnswer answer, Instant now) {
        SessionId gateway = sent.session().id();
        Subscriber told = subscriber;
        if (answer.isFinal()) {
            Subscriber judged = sent instanceof GatewayUpdate.Rules rules
                    ? applyToRules(subscriber, rules, answer, now)
                    : applyToDecision(subscriber, (GatewayUpdate.WholeDecision) sent, answer, now);
            told = TrafficPlaneEvents.applyReports(judged, gateway, answer.reports(), now);
        }
        return told.changeGatewaySession(
                gateway,
                session -> session.endRound(sent.session().provisioning().round(), answer.isFinal(), now));
    }

    private static Subscriber applyToRules(
            Subscriber subscriber, GatewayUpdate.Rules sent, PeerAnswer answer, Instant now) {
        SessionId gateway = sent.session().id();
        RuleUpdate change = sent.change();
        List<String> removed = new ArrayList<>(answer.isRefusedWhole() ? List.of() : change.remove());
        for (RuleStatusReport report : answer.reports()) {
            if (report.isRefusedChange()) {
                removed.removeAll(report.names());
            }
        }
        Subscriber answered = subscriber.changeGatewaySession(
                gateway,
                session -> session.changeRules(table ->
                        table.installed(sent.installed()).without(removed).notRemoved(change.remove(), now)));
        return answer.isRefusedWhole() ? refuse(answered, gateway, change.installedNames(), now) : answered;
    }

    /** A refused decision counts as delivered too, since a repeat would only be refused again. */
    private static Subscriber applyToDecision(
            Subscriber subscriber, GatewayUpdate.WholeDecision sent, PeerAnswer answer, Instant now) {
        SessionId gateway = sent.session().id();
        BearerAuthorization decision = sent.decision();
        Subscriber answered = subscriber.changeGatewaySession(gateway, session -> session.acknowledging(decision));
        if (!answer.isRefusedWhole()) {
            return answered;
        }
        List<Rule> held = sent.session()
                .context(decision.bearer())
                .map(context -> context.delivered().held())
                .orElse(List.of());
        if (held.isEmpty()
                && (answer.status() == PeerAnswer.Status.NO_BEARER
                        || decision.action() == BearerAuthorization.Action.ESTABLISH)) {
            return subscriber.changeGatewaySession(gateway, session -> session.without(decision.bearer()));
        }
        if (!sent.session().ipCan().mode().takesRules()) {
            return answered;
        }
        // What the gateway has not removed is named again in the bearer's next decision.
        Subscriber owing = answered.changeGatewaySession(
                gateway,
                session -> session.mapContexts(context -> context.bearer().equals(decision.bearer())
                        ? context.with(context.delivered().including(decision.removedRules()))
                        : context));
        return refuse(
                owing,
                gateway,
                decision.decision().rules().stream()
                        .filter(not(held::contains))
                        .map(Rule::name)
                        .toList(),
                now);
    }

    /** Takes the flows of a refused change back to what the gateway has kept, and has their AFs told. */
    static Subscriber keepFormerVersion(
            Subscriber subscriber, SessionId gateway, RuleStatusReport report, Instant now) {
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
                .changeRules(rules -> rules.reverted(names))
                .mapContexts(context -> context.with(context.delivered().reverted(names))));
        for (AfSession call : subscriber.afSessions()) {
            kept = keepFormerFlows(kept, call, TrafficPlaneEvents.concerned(session, call, report), changes, now);
        }
        return kept;
    }

    private static Subscriber keepFormerFlows(
            Subscriber subscriber, AfSession call, List<FlowId> concerned, List<Change> changes, Instant now) {
        Map<FlowId, AuthorizedFlow> flows = call.flows();
        BearerStatus bearers = call.bearers();
        List<FlowId> added = new ArrayList<>();
        for (FlowId flow : concerned) {
            Rule asked = new Rule(RuleNames.of(call.tokenId(), flow), requireNonNull(flows.get(flow)));
            // A flow that the AF has changed again since is for the next request to decide.
            for (Change change :
                    changes.stream().filter(other -> other.to().contains(asked)).toList()) {
                Rule before = tryFind(change.from(), rule -> rule.name().equals(asked.name()))
                        .toJavaUtil()
                        .orElse(null);
                if (before == null) {
                    added.add(flow);
                } else {
                    bearers = bearers.keeping(flow, before.flow());
                }
            }
        }
        AfSession told = call.with(bearers.notAllocated(
                concerned.stream().filter(not(added::contains)).toList()));
        return TrafficPlaneEvents.release(subscriber.with(told), told, added, ReleaseCause.FAILURE, now);
    }

    private static Subscriber refuse(Subscriber subscriber, SessionId gateway, List<String> names, Instant now) {
        Predicate<String> isChange = name -> subscriber
                .gatewaySession(gateway)
                .flatMap(session -> lastChange(session, name))
                .isPresent();
        List<String> changed = names.stream().filter(isChange).toList();
        List<String> added = names.stream().filter(not(isChange)).toList();
        Subscriber kept = keepFormerVersion(
                subscriber, gateway, RuleStatusReport.failureOf(changed, RuleStatusReport.Status.ACTIVE), now);
        // Part of the request may have been carried out, so the new rules count as installed and are removed next.
        return TrafficPlaneEvents.applyToFlows(
                kept, gateway, RuleStatusReport.failureOf(added, RuleStatusReport.Status.INACTIVE), now);
    }

    /** The last two versions of a rule; empty for one of which the gateway has had only one version. */
    private static Optional<Change> lastChange(GatewaySession session, String name) {
        Predicate<Rule> named = rule -> rule.name().equals(name);
        Optional<RuleTable.Entry> entry = session.provisioning().rules().entry(name);
        Stream<Change> inDecisions = session.contexts().stream()
                .map(BearerContext::delivered)
                .map(known -> new Change(
                        known.former().stream().filter(named).toList(),
                        known.held().stream().filter(named).toList()));
        return Stream.concat(entry.stream().map(known -> new Change(known.former(), known.held())), inDecisions)
                .filter(change -> !change.from().isEmpty() && !change.to().isEmpty())
                .findFirst();
    }
}
