package org.imstier.pdf.subscriber;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.imstier.common.data.Lists;
import org.imstier.diameter.base.DiameterException;
import org.imstier.diameter.base.Result;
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
     * @throws DiameterException if none can
     */
    public static Subscriber putting(Subscriber subscriber, Predicate<GatewaySession> chosen, OperatorRule rule) {
        Subscriber changed = subscriber;
        boolean taken = false;
        String obstacle = "the UE has no such gateway session";
        for (GatewaySession session : Lists.without(subscriber.gatewaySessions(), chosen.negate())) {
            GatewaySession with = session.with(session.operatorRules().with(rule));
            int count = with.operatorRules().entries().size();
            Optional<String> reason = count
                            > Math.max(
                                    OperatorRule.MAX_RULES,
                                    session.operatorRules().entries().size())
                    ? Optional.of("a session has at most " + OperatorRule.MAX_RULES + " rules of the operator's")
                    : obstacleTo(rule, with, WithheldRules.of(with, subscriber.afSessions()));
            if (reason.isEmpty()) {
                changed = changed.with(with);
                taken = true;
            }
            obstacle = reason.orElse(obstacle);
        }
        if (!taken) {
            throw new DiameterException(
                    Result.IP_CAN_SESSION_NOT_AVAILABLE, "rule " + rule.name() + " is not installed: " + obstacle);
        }
        return changed;
    }

    public static Subscriber removing(Subscriber subscriber, Predicate<GatewaySession> chosen, RuleName name) {
        return subscriber.mapGatewaySessions(session ->
                chosen.test(session) ? session.with(session.operatorRules().without(name)) : session);
    }

    public static List<Status> statusIn(GatewaySession session, List<AfSession> calls) {
        if (session.operatorRules().entries().isEmpty()) {
            return List.of();
        }
        Map<String, WithheldRules.Cause> withheld = WithheldRules.of(session, calls);
        return Lists.map(session.operatorRules().entries(), entry -> statusOf(entry, session, withheld));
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
        boolean installed = session.delivery().rules().entries().stream()
                .anyMatch(known -> RuleNames.withoutNumber(known.name()).equals(entry.name())
                        && known.digest() != null
                        && known.held().equals(flows));
        return obstacleTo(rule, session, withheld)
                .map(reason -> new Status(rule, State.WITHHELD, reason))
                .orElse(new Status(rule, installed ? State.INSTALLED : State.PENDING, null));
    }

    private static Optional<String> obstacleTo(
            OperatorRule rule, GatewaySession session, Map<String, WithheldRules.Cause> withheld) {
        if (!session.ipCan().dialect().takesRules()) {
            return Optional.of(session.gateway().host() + " takes only the decisions of calls, and no PCC rules");
        }
        return rule.narrowedTo(session.addresses()).isEmpty()
                ? Optional.of("its filters are all of an address family that the UE does not have")
                : Optional.ofNullable(withheld.get(rule.name().value())).map(WithheldRules.Cause::reason);
    }
}
