package org.imstier.pdf.domain.procedure;

import static java.util.function.Predicate.not;

import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.imstier.common.id.FlowId;
import org.imstier.common.id.SessionId;
import org.imstier.common.id.UeAddress;
import org.imstier.pdf.domain.af.AfSession;
import org.imstier.pdf.domain.af.ReleaseCause;
import org.imstier.pdf.domain.rules.RuleNames;
import org.imstier.pdf.domain.rules.RuleStatusReport;
import org.imstier.pdf.domain.rules.WithheldRules.Cause;
import org.imstier.pdf.domain.session.BearerContext;
import org.imstier.pdf.domain.session.GatewayPlanner;
import org.imstier.pdf.domain.session.GatewaySession;
import org.imstier.pdf.domain.session.Subscriber;

/** Carries what happens to bearers over to the AF sessions whose flows are on them (TS 29.214 4.4.6). */
public final class TrafficPlaneEvents {
    private TrafficPlaneEvents() {}

    /**
     * Releases the flows whose context has gone, and every call whose UE has lost its address. A flow that the UE
     * itself takes off a context is not released.
     */
    static Subscriber reportLosses(Subscriber before, Subscriber after, Instant now) {
        if (before.gatewaySessions().size() == after.gatewaySessions().size()
                && Iterables.all(before.gatewaySessions(), old -> hasLostNothing(old, after))) {
            return after;
        }
        List<BearerContext> vanished = new ArrayList<>();
        List<BearerContext> failed = new ArrayList<>();
        for (GatewaySession old : before.gatewaySessions()) {
            Optional<GatewaySession> current = after.gatewaySession(old.id());
            List<BearerContext> gone = old.contexts().stream()
                    .filter(context -> current.flatMap(session -> session.context(context.bearer()))
                            .isEmpty())
                    .toList();
            vanished.addAll(gone);
            // What goes with its whole session has not failed, confirmed or not.
            failed.addAll(gone.stream()
                    .filter(context -> current.isPresent() && !context.exists())
                    .toList());
        }
        Subscriber noticed = after;
        for (AfSession session : after.afSessions()) {
            if (before.gatewaySessionOf(session).isPresent()
                    && after.gatewaySessionOf(session).isEmpty()) {
                noticed = noticed.with(
                        session.released(List.copyOf(session.flows().keySet()), ReleaseCause.NORMAL, true, now));
            } else {
                List<BearerContext> its = vanished.stream()
                        .filter(context -> !context.flowsOf(session).isEmpty())
                        .toList();
                List<FlowId> gone = flowsOn(its.stream(), session).stream()
                        .filter(not(flowsOn(after.contexts(), session)::contains))
                        .toList();
                ReleaseCause why = failed.containsAll(its) ? ReleaseCause.FAILURE : ReleaseCause.NORMAL;
                noticed = release(noticed, session, gone, why, now);
                List<FlowId> stranded = stranded(before, after, session);
                noticed = release(noticed, noticed.requireAfSession(session.id()), stranded, ReleaseCause.NORMAL, now);
            }
        }
        return noticed;
    }

    /** Whether a session still has the same addresses and all of its contexts. */
    private static boolean hasLostNothing(GatewaySession old, Subscriber after) {
        GatewaySession current = after.gatewaySession(old.id()).orElse(null);
        return current != null
                && current.addresses().equals(old.addresses())
                && Objects.equals(current.apn(), old.apn())
                && Iterables.all(
                        old.contexts(),
                        context -> current.context(context.bearer()).isPresent());
    }

    /** The names of the rules that the gateway has no room for. */
    private static Set<String> beyondLimits(GatewaySession session, List<AfSession> calls) {
        Map<String, Cause> withheld = GatewayPlanner.withheldRules(session, calls);
        return withheld.isEmpty()
                ? Set.of()
                : Maps.filterValues(withheld, cause -> cause != Cause.ONE_DIRECTION)
                        .keySet();
    }

    /** The flows whose filters name an address that a dual-stack session has given up. */
    private static List<FlowId> stranded(Subscriber before, Subscriber after, AfSession session) {
        List<UeAddress> had = before.addressesOf(session);
        List<UeAddress> has = after.addressesOf(session);
        if (has.containsAll(had)) {
            return List.of();
        }
        return List.copyOf(Maps.filterValues(session.flows(), flow -> flow.fits(had) && !flow.fits(has))
                .keySet());
    }

    /** Tells an AF, once, of flows for which the gateway has no bearer left. They get one as soon as one is free. */
    static Subscriber reportShortages(Subscriber before, Subscriber after) {
        Subscriber noticed = after;
        for (GatewaySession gateway : after.gatewaySessions()) {
            Set<String> lacking = beyondLimits(gateway, after.afSessions());
            if (!lacking.isEmpty()) {
                Set<String> fresh = Sets.difference(
                        lacking,
                        before.gatewaySession(gateway.id())
                                .map(old -> beyondLimits(old, before.afSessions()))
                                .orElse(Set.of()));
                noticed = noticed.mapAfSessions(session -> session.with(session.bearers()
                        .notAllocated(flowsOn(gateway.contexts().stream(), session).stream()
                                .filter(flow -> RuleNames.include(fresh, session.tokenId(), flow))
                                .toList())));
            }
        }
        return noticed;
    }

    static Subscriber reportEstablishment(Subscriber subscriber) {
        List<BearerContext> existing = new ArrayList<>();
        subscriber.gatewaySessions().forEach(gateway -> existing.addAll(gateway.contexts()));
        existing.removeIf(context -> !context.exists() || context.calls().isEmpty());
        return existing.isEmpty()
                ? subscriber
                : subscriber.mapAfSessions(
                        session -> session.with(session.bearers().established(flowsOn(existing.stream(), session))));
    }

    /** Applies what a gateway reports of its rules. A report on a rule that is no longer wanted reaches no AF. */
    public static Subscriber applyReports(
            Subscriber subscriber, SessionId gateway, List<RuleStatusReport> reports, Instant now) {
        Subscriber reported = subscriber;
        for (RuleStatusReport report : reports) {
            reported = report.isRefusedChange()
                    ? GatewayAnswers.keepFormerVersion(reported, gateway, report, now)
                    : applyToFlows(reported, gateway, report, now);
            if (report.status() == RuleStatusReport.Status.INACTIVE) {
                reported = reported.changeGatewaySession(
                        gateway,
                        session -> session.with(session.provisioning()
                                .with(session.provisioning().rules().without(report.names()))));
            }
        }
        return reported;
    }

    /**
     * Applies what a report means for calls' flows and the operator's rules, apart from what the gateway is known to
     * have.
     */
    static Subscriber applyToFlows(Subscriber subscriber, SessionId gateway, RuleStatusReport report, Instant now) {
        GatewaySession reporter = subscriber.gatewaySession(gateway).orElse(null);
        if (reporter == null) {
            return subscriber;
        }
        Subscriber reported = report.status() == RuleStatusReport.Status.INACTIVE
                ? subscriber.with(reporter.with(
                        reporter.operatorRules().inactive(reporter.rulesNamedIn(report), report.failure())))
                : subscriber;
        for (AfSession session : subscriber.afSessions()) {
            reported = apply(reported, session, concerned(reporter, session, report), report, now);
        }
        return reported;
    }

    static List<FlowId> concerned(GatewaySession reporter, AfSession session, RuleStatusReport report) {
        List<BearerContext> contexts = reporter.contexts();
        List<String> names = reporter.rulesNamedIn(report);
        return report.names().isEmpty()
                ? flowsOn(contexts.stream().filter(context -> context.bearer().equals(report.bearer())), session)
                : flowsOn(contexts.stream(), session).stream()
                        .filter(flow -> RuleNames.include(names, session.tokenId(), flow))
                        .toList();
    }

    private static Subscriber apply(
            Subscriber subscriber, AfSession session, List<FlowId> flows, RuleStatusReport report, Instant now) {
        return switch (report.status()) {
            case ACTIVE ->
                subscriber.with(session.with(session.bearers().recovered(flows).established(flows)));
            case TEMPORARILY_INACTIVE ->
                subscriber.with(session.with(session.bearers().lost(flows)));
            case INACTIVE -> release(subscriber, session, flows, report.releaseCause(), now);
        };
    }

    /** Takes flows off their contexts. A session with only RTCP left has lost its last bearer. */
    static Subscriber release(
            Subscriber subscriber, AfSession session, List<FlowId> gone, ReleaseCause why, Instant now) {
        if (gone.isEmpty()) {
            return subscriber;
        }
        Subscriber without = subscriber.mapGatewaySessions(
                gateway -> gateway.mapContexts(context -> context.without(session, gone)));
        boolean last = Collections.disjoint(
                flowsOn(without.contexts(), session), session.service().mediaFlows());
        return without.with(session.released(gone, why, last, now));
    }

    private static List<FlowId> flowsOn(Stream<BearerContext> contexts, AfSession session) {
        return contexts.flatMap(context -> context.flowsOf(session).stream())
                .distinct()
                .toList();
    }
}
