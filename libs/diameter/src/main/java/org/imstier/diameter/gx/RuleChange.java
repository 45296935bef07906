package org.imstier.diameter.gx;

import java.util.List;
import java.util.stream.Stream;
import org.imstier.common.id.SessionId;
import org.imstier.diameter.base.Avps;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.base.Origin;

/**
 * The rules that a standard gateway is to install, change or remove, in a Re-Auth-Request (TS 29.212 4.5.2) or in an
 * answer.
 *
 * @param reportAllocation whether the gateway is to say when the rules have their bearer
 * @param activate the names of rules that are predefined at the gateway
 */
public record RuleChange(List<PccRule> install, List<String> remove, boolean reportAllocation, List<String> activate) {
    /** No change. As an RAR it is a probe, whose answer shows whether the gateway has the session. */
    public static final RuleChange NONE = new RuleChange(List.of(), List.of(), false);

    private static final int ENABLE_NOTIFICATION = 0;

    public RuleChange {
        install = List.copyOf(install);
        remove = List.copyOf(remove);
        activate = List.copyOf(activate);
    }

    public RuleChange(List<PccRule> install, List<String> remove, boolean reportAllocation) {
        this(install, remove, reportAllocation, List.of());
    }

    /** The names of the rules to install, with the predefined ones to activate. */
    public List<String> installedNames() {
        return Stream.concat(install.stream().map(rule -> rule.rule().name()), activate.stream())
                .toList();
    }

    public DiameterMessage toReAuthRequest(SessionId session, Origin pdf, Origin gateway) {
        return RuleAvps.reAuthRequest(session, pdf, gateway, toAvps());
    }

    Avps toAvps() {
        Avps removal = RuleAvps.removal(remove);
        if (install.isEmpty() && activate.isEmpty()) {
            return removal;
        }
        return removal.with(GxAvps.CHARGING_RULE_INSTALL.of(Avps.NONE
                .withEach(install, PccRule::toAvp)
                .withEach(activate, GxAvps.CHARGING_RULE_NAME::of)
                .with(
                        reportAllocation
                                ? Avps.of(GxAvps.RESOURCE_ALLOCATION_NOTIFICATION.of(ENABLE_NOTIFICATION))
                                : Avps.NONE)));
    }
}
