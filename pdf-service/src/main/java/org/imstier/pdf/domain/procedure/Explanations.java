package org.imstier.pdf.domain.procedure;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.imstier.common.id.FlowId;
import org.imstier.pdf.domain.af.AfSession;
import org.imstier.pdf.domain.af.BearerStatus;
import org.imstier.pdf.domain.rules.RuleNames;
import org.imstier.pdf.domain.rules.WithheldRules;
import org.imstier.pdf.domain.session.BearerContext;
import org.imstier.pdf.domain.session.GatewayPlanner;
import org.imstier.pdf.domain.session.GatewaySession;
import org.imstier.pdf.domain.session.Subscriber;
import org.imstier.policy.decision.AuthorizedFlow;
import org.imstier.policy.decision.Decision;
import org.imstier.policy.decision.FlowAuthorizer;
import org.jspecify.annotations.Nullable;

/** Says in words what a subscriber's record has decided, and why. */
public final class Explanations {
    private Explanations() {}

    /** A session's bearers and flows. The bearers come first, since the trace cuts a long reason. */
    public static String of(Subscriber subscriber, AfSession session) {
        Map<FlowId, AuthorizedFlow> asked = FlowAuthorizer.authorize(session.service());
        return bearerOf(subscriber, session)
                + session.flows().entrySet().stream()
                        .map(flow -> "; " + flow.getKey() + " " + of(flow.getValue())
                                + cut(asked.get(flow.getKey()), flow.getValue()))
                        .collect(Collectors.joining());
    }

    /** Where a session's flows are, or why they are nowhere. */
    public static String bearerOf(Subscriber subscriber, AfSession session) {
        if (session.isOfARegistration()) {
            return "it only tells the P-CSCF when the UE loses its address";
        }
        if (session.flows().isEmpty()) {
            return "no bearer: the call has no media";
        }
        Optional<String> withheld = subscriber
                .gatewaySessionOf(session)
                .flatMap(gateway -> withheld(GatewayPlanner.withheldRules(gateway, subscriber.afSessions()), session));
        if (withheld.isPresent()) {
            return withheld.get();
        }
        List<BearerContext> carriers = subscriber.gatewaySessions().stream()
                .flatMap(gateway -> gateway.contexts().stream())
                .filter(context -> !context.flowsOf(session).isEmpty())
                .toList();
        if (!carriers.isEmpty()) {
            return carriers.stream().map(Explanations::nameOf).collect(Collectors.joining(" and ", "on ", ""));
        }
        return "no bearer: "
                + subscriber
                        .gatewaySessionOf(session)
                        .map(gateway -> obstacle(gateway, session))
                        .orElse("no gateway has a session for the UE's address");
    }

    public static String of(Decision decision) {
        return decision.rules().isEmpty()
                ? "no call has a flow on it"
                : decision.rules().stream()
                        .map(rule -> of(rule.flow()))
                        .collect(Collectors.joining(" + ", "the sum of its calls' flows: ", ""));
    }

    private static Optional<String> withheld(Map<String, WithheldRules.Cause> rules, AfSession session) {
        return rules.entrySet().stream()
                .filter(rule -> session.flows().keySet().stream()
                        .anyMatch(flow -> RuleNames.include(List.of(rule.getKey()), session.tokenId(), flow)))
                .min(Map.Entry.comparingByKey())
                .map(rule -> "rule " + rule.getKey() + " is withheld: "
                        + rule.getValue().reason());
    }

    private static String obstacle(GatewaySession gateway, AfSession session) {
        if (session.granted().isRevoked()) {
            return "an operator has taken it away";
        }
        if (session.flows().keySet().stream()
                .anyMatch(flow -> session.bearers().stateOf(flow) == BearerStatus.State.RELEASED)) {
            return "it was released, or could not be had";
        }
        if (gateway.ipCan().networkBearers()) {
            return session.flows().values().stream()
                            .allMatch(flow -> gateway.ipCan().carriesByDefault(flow.qos()))
                    ? "the default bearer has its QoS"
                    : "its flows have no filters for the UE's address yet";
        }
        return session.kind().takesTokens()
                ? "the UE has not presented its token, and takes no requests for contexts"
                : "the UE has not asked for one, and takes no requests for contexts";
    }

    private static String nameOf(BearerContext context) {
        return context.nsapi() == null ? "bearer " + context.bearer() : "NSAPI " + context.nsapi();
    }

    public static String of(AuthorizedFlow flow) {
        return "QCI " + flow.qos().qci() + " " + flow.qos().rate() + " "
                + flow.gate().name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }

    private static String cut(@Nullable AuthorizedFlow asked, AuthorizedFlow given) {
        return asked != null && !asked.qos().rate().equals(given.qos().rate()) ? " (the policy's rate)" : "";
    }
}
