package org.imstier.policy.gateway;

import com.google.common.base.Ascii;
import java.util.Optional;
import org.imstier.policy.operator.Connectivity;
import org.jspecify.annotations.Nullable;

/** How a kind of Gx gateway departs from TS 29.212. docs/guides/open5gs.md gives the reason for each habit. */
public enum GatewayProfile {
    STANDARD(Connectivity.RulePer.FLOW, null, false),
    /** The SMF of Open5GS 2.7. The limits are those of its src/smf/gx-path.c and binding.c. */
    OPEN5GS(Connectivity.RulePer.COMPONENT, new BearerPerRule(3, 14, 8), true);

    private final Connectivity.RulePer rulePer;
    private final @Nullable BearerPerRule bearerPerRule;
    private final boolean replacesSessionsSilently;

    GatewayProfile(
            Connectivity.RulePer rulePer, @Nullable BearerPerRule bearerPerRule, boolean replacesSessionsSilently) {
        this.rulePer = rulePer;
        this.bearerPerRule = bearerPerRule;
        this.replacesSessionsSilently = replacesSessionsSilently;
    }

    /** Open5GS's SMF gives the name of its Diameter library as its Product-Name. */
    public static GatewayProfile ofProduct(String productName) {
        return Ascii.equalsIgnoreCase(productName, "freeDiameter") ? OPEN5GS : STANDARD;
    }

    /** What one rule covers, unless the operator's policy says otherwise. */
    public Connectivity.RulePer rulePer() {
        return rulePer;
    }

    /** Empty for a gateway that binds rules to bearers by their QCI and ARP (TS 23.203 6.1.1.4). */
    public Optional<BearerPerRule> bearerPerRule() {
        return Optional.ofNullable(bearerPerRule);
    }

    /** Whether it drops a UE's session without a CCR-Termination when the UE opens another on that APN and RAT. */
    public boolean replacesSessionsSilently() {
        return replacesSessionsSilently;
    }

    /** The profile's name in settings, REST and Diameter. */
    public String label() {
        return Ascii.toLowerCase(name());
    }
}
