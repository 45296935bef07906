package org.imstier.diameter.gx;

import java.util.List;
import org.imstier.common.id.SessionId;
import org.imstier.diameter.base.Avps;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.base.Origin;

/**
 * A Re-Auth-Request for a standard gateway (4.5.2): the rules to install or change, each whole, and those to remove.
 *
 * @param reportAllocation whether the gateway is to say when the rules have their bearer
 */
public record RuleChange(List<PccRule> install, List<String> remove, boolean reportAllocation) {
    /** Its answer only shows whether the gateway has the session. */
    public static final RuleChange NONE = new RuleChange(List.of(), List.of(), false);

    private static final int ENABLE_NOTIFICATION = 0;

    public RuleChange {
        install = List.copyOf(install);
        remove = List.copyOf(remove);
    }

    public List<String> installedNames() {
        return install.stream().map(rule -> rule.rule().name()).toList();
    }

    public DiameterMessage toReAuthRequest(SessionId session, Origin pdf, Origin gateway) {
        Avps body = RuleAvps.removal(remove);
        if (!install.isEmpty()) {
            body = body.with(GxAvps.CHARGING_RULE_INSTALL.of(Avps.NONE
                    .withEach(install, PccRule::toAvp)
                    .with(
                            reportAllocation
                                    ? Avps.of(GxAvps.RESOURCE_ALLOCATION_NOTIFICATION.of(ENABLE_NOTIFICATION))
                                    : Avps.NONE)));
        }
        return RuleAvps.reAuthRequest(session, pdf, gateway, body);
    }
}
