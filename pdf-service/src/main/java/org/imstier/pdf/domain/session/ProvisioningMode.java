package org.imstier.pdf.domain.session;

import com.fasterxml.jackson.annotation.JsonProperty;
import org.imstier.policy.operator.Connectivity;

/** What a gateway can be told of its bearers. The names are stored. */
public enum ProvisioningMode {
    /** A rule for each flow, which the gateway binds to a bearer itself. */
    RULE_PER_FLOW,
    /** A rule for each media component, which the gateway binds to a bearer itself. */
    RULE_PER_COMPONENT,
    /** One whole decision for each context. */
    WHOLE_DECISIONS,
    /** Whole decisions, which the gateway reads from a stream and does not answer. */
    @JsonProperty("REST")
    EVENT_STREAM;

    public static ProvisioningMode of(Connectivity.RulePer rulePer) {
        return rulePer == Connectivity.RulePer.FLOW ? RULE_PER_FLOW : RULE_PER_COMPONENT;
    }

    public boolean takesRules() {
        return this == RULE_PER_FLOW || this == RULE_PER_COMPONENT;
    }

    /** Whether the gateway may open a session again that it still has. Any other does so only when it has lost it. */
    public boolean reopensAtAnyTime() {
        return this == EVENT_STREAM;
    }
}
