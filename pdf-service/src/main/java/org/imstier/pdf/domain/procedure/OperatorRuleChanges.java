package org.imstier.pdf.domain.procedure;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.imstier.pdf.domain.RefusalException;
import org.imstier.pdf.domain.af.AfSession;
import org.imstier.pdf.domain.rules.OperatorRules;
import org.imstier.pdf.domain.rules.RuleNames;
import org.imstier.pdf.domain.rules.WithheldRules;
import org.imstier.pdf.domain.session.GatewayPlanner;
import org.imstier.pdf.domain.session.GatewaySession;
import org.imstier.pdf.domain.session.Subscriber;
import org.imstier.policy.decision.Rule;
import org.imstier.policy.operator.OperatorRule;
import org.imstier.policy.operator.RuleName;
import org.jspecify.annotations.Nullable;

/** Puts an operator's rule into a UE's gateway sessions, takes it out, and says how it stands. */
public final class OperatorRuleChanges {
    /** How far a rule has got. */
    public enum State {
        /** The gateway has yet to acknowledge it. */
        PENDING,
        INSTALLED,
        /** The gateway could not take it, so it is not sent. */
        WITHHELD,
        /** The gateway has refused it, or reported it gone. */
        INACTIVE
    }

    /** @param reason null unless the rule is withheld or inactive */
    public record Status(
            OperatorRule rule, State state, @Nullable String reason) {}

    private OperatorRuleChanges() {}

    /**
     * Puts the rule into each of the chosen sessions that can take it.
     *
     * @throws RefusalException if none can
     */
    public static Subscriber put(Subscriber subscriber, Predicate<GatewaySession> chosen, OperatorRule rule) {
        Subscriber changed = subscriber;
        boolean taken = false;
        String obstacle = "the UE has no such gateway session";
        for (GatewaySession session :
                subscriber.gatewaySessions().stream().filter(chosen).toList()) {
            GatewaySession with = session.with(session.operatorRules().with(rule));
            int count = with.operatorRules().entries().size();
            Optional<String> reason = count
                            > Math.max(
                                    OperatorRule.MAX_RULES,
                                    session.operatorRules().entries().size())
                    ? Optional.of("a session has at most " + OperatorRule.MAX_RULES + " rules of the operator's")
                    : obstacleTo(rule, with, GatewayPlanner.withheldRules(with, subscriber.afSessions()));
            if (reason.isEmpty()) {
                changed = changed.with(with);
                taken = true;
            }
            obstacle = reason.orElse(obstacle);
        }
        if (!taken) {
            throw new RefusalException(
                    RefusalException.Reason.NO_GATEWAY_SESSION,
                    "rule " + rule.name() + " is not installed: " + obstacle);
        }
        return changed;
    }

    public static Subscriber remove(Subscriber subscriber, Predicate<GatewaySession> chosen, RuleName name) {
        return subscriber.mapGatewaySessions(session ->
                chosen.test(session) ? session.with(session.operatorRules().without(name)) : session);
    }

    public static List<Status> statusIn(GatewaySession session, List<AfSession> calls) {
        if (session.operatorRules().entries().isEmpty()) {
            return List.of();
        }
        Map<String, WithheldRules.Cause> withheld = GatewayPlanner.withheldRules(session, calls);
        return session.operatorRules().entries().stream()
                .map(entry -> statusOf(entry, session, withheld))
                .toList();
    }

    private static Status statusOf(
            OperatorRules.Entry entry, GatewaySession session, Map<String, WithheldRules.Cause> withheld) {
        OperatorRule rule = entry.rule();
        if (entry.inactive()) {
            return new Status(
                    rule,
                    State.INACTIVE,
                    entry.failure() == null
                            ? "the gateway has reported it gone"
                            : "the gateway has reported Rule-Failure-Code " + entry.failure());
        }
        List<Rule> flows = session.operatorRules().wanted(session.addresses()).get(entry.name());
        boolean installed = session.provisioning().rules().entries().stream()
                .anyMatch(known -> RuleNames.withoutNumber(known.name()).equals(entry.name())
                        && known.digest() != null
                        && known.held().equals(flows));
        return obstacleTo(rule, session, withheld)
                .map(reason -> new Status(rule, State.WITHHELD, reason))
                .orElse(new Status(rule, installed ? State.INSTALLED : State.PENDING, null));
    }

    private static Optional<String> obstacleTo(
            OperatorRule rule, GatewaySession session, Map<String, WithheldRules.Cause> withheld) {
        if (!session.ipCan().mode().takesRules()) {
            return Optional.of(session.gateway().host() + " takes only the decisions of calls, and no PCC rules");
        }
        return rule.narrowedTo(session.addresses()).isEmpty()
                ? Optional.of("its filters are all of an address family that the UE does not have")
                : Optional.ofNullable(withheld.get(rule.name().value())).map(WithheldRules.Cause::reason);
    }
}
