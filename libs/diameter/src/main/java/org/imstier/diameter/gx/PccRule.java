package org.imstier.diameter.gx;

import com.google.common.hash.Hashing;
import org.imstier.diameter.base.Avp;
import org.imstier.policy.decision.Rule;

/** A rule for a gateway that binds rules to bearers itself. Of two that match a packet, the lower precedence wins. */
public record PccRule(Rule rule, int precedence) {
    /** A hash of the rule's content, which tells two versions with the same name apart. */
    public static String digestOf(Rule rule) {
        Integer given = rule.precedence();
        Avp content = given == null ? RuleAvps.write(rule) : new PccRule(rule, given).toAvp();
        return Hashing.farmHashFingerprint64()
                .hashBytes(content.data().toByteArray())
                .toString();
    }

    Avp toAvp() {
        return GxAvps.CHARGING_RULE_DEFINITION.of(RuleAvps.definition(rule).with(GxAvps.PRECEDENCE.of(precedence)));
    }
}
