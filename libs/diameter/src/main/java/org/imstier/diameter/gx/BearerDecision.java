package org.imstier.diameter.gx;

import java.util.List;
import org.imstier.common.id.SessionId;
import org.imstier.diameter.base.Avp;
import org.imstier.diameter.base.AvpType;
import org.imstier.diameter.base.Avps;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.base.Origin;
import org.imstier.diameter.common.Enumerated;
import org.imstier.policy.decision.AuthorizedQos;
import org.imstier.policy.decision.Decision;

/**
 * A PDF's decision on one PDP context, in a Credit-Control-Answer or a Re-Auth-Request.
 *
 * @param removedRules the rules of the previous decision that this one lacks, for gateways that track rules by name
 */
public record BearerDecision(BearerId bearer, Action action, Decision decision, List<String> removedRules) {

    private static final Enumerated<Action> ACTION = new Enumerated<>(GxAvps.DECISION_ACTION, List.of(Action.values()));

    /** What the gateway is to do with the context. */
    public enum Action {
        ENFORCE,
        REVOKE,
        /** Ask the UE for the context, unless that has been done, and enforce the decision on it. */
        ESTABLISH
    }

    public BearerDecision {
        removedRules = List.copyOf(removedRules);
    }

    public static boolean isIn(Avps avps) {
        return avps.find(GxAvps.BEARER_DECISION, avp -> avp).isPresent();
    }

    /** @throws DiameterException if the message carries no decision */
    public static BearerDecision read(Avps avps) {
        Avps head = avps.required(GxAvps.BEARER_DECISION, Avp::group);
        Decision decision = new Decision(
                head.required(GxAvps.DECISION_VERSION, Avp::unsigned64),
                avps.find(GxAvps.QOS_INFORMATION, avp -> QosAvps.read(avp.group()))
                        .orElse(AuthorizedQos.NOTHING),
                group(avps, GxAvps.CHARGING_RULE_INSTALL)
                        .each(GxAvps.CHARGING_RULE_DEFINITION, avp -> RuleAvps.readRule(avp.group())));
        return new BearerDecision(
                BearerId.read(head),
                ACTION.required(head),
                decision,
                group(avps, GxAvps.CHARGING_RULE_REMOVE).each(GxAvps.CHARGING_RULE_NAME, Avp::text));
    }

    public Avps toAvps() {
        Avps avps = Avps.of(GxAvps.BEARER_DECISION.of(Avps.of(
                        bearer.toAvp(), GxAvps.DECISION_VERSION.ofUnsigned64(decision.version()), ACTION.of(action))))
                .with(RuleAvps.removal(removedRules));
        if (decision.rules().isEmpty()) {
            return avps;
        }
        return avps.with(GxAvps.CHARGING_RULE_INSTALL.of(
                        Avps.NONE.withEach(decision.rules(), RuleAvps::write).with(bearer.toAvp())))
                .with(GxAvps.QOS_INFORMATION.of(QosAvps.write(decision.qos()).with(bearer.toAvp())));
    }

    public DiameterMessage toReAuthRequest(SessionId session, Origin pdf, Origin gateway) {
        return RuleAvps.reAuthRequest(session, pdf, gateway, toAvps());
    }

    private static Avps group(Avps avps, AvpType type) {
        return avps.find(type, Avp::group).orElse(Avps.NONE);
    }
}
