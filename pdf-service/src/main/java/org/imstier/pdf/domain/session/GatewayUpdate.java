package org.imstier.pdf.domain.session;

import java.util.List;
import java.util.Map;
import org.imstier.pdf.domain.rules.RuleUpdate;
import org.imstier.policy.decision.Rule;

/** A request that the PDF sends to a gateway (an RAR on Gx), once the record that says so is written. */
public sealed interface GatewayUpdate {
    /** The session as it was when the request was made. */
    GatewaySession session();

    /** One context's decision. */
    record WholeDecision(GatewaySession session, BearerAuthorization decision) implements GatewayUpdate {}

    /**
     * The rules that have changed, for a gateway that binds them itself.
     *
     * @param installed the flows of each rule that the change installs
     */
    record Rules(GatewaySession session, RuleUpdate change, Map<String, List<Rule>> installed)
            implements GatewayUpdate {}
}
