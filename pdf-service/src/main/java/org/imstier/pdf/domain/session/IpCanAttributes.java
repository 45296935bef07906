package org.imstier.pdf.domain.session;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.time.Duration;
import org.imstier.common.id.Imsi;
import org.imstier.common.id.Msisdn;
import org.imstier.common.id.UeAddress;
import org.imstier.pdf.domain.AccessNetwork;
import org.imstier.policy.decision.AuthorizedQos;
import org.imstier.policy.decision.Qci;
import org.imstier.policy.decision.QosClass;
import org.imstier.policy.gateway.GatewayProfile;
import org.imstier.policy.operator.DefaultBearer;
import org.jspecify.annotations.Nullable;

/**
 * Whose a gateway session (an IP-CAN session of TS 23.203) is, and what has been agreed for it.
 *
 * @param secondAddress the address of the other family, with dual stack
 * @param networkBearers the bearer control mode: whether the network may ask for bearers
 * @param defaultBearer as authorized
 * @param bearerSetupTime set only for a gateway that makes a bearer of each rule
 */
public record IpCanAttributes(
        @Nullable UeAddress secondAddress,
        @Nullable Imsi imsi,
        @Nullable Msisdn msisdn,
        @JsonProperty("dialect") ProvisioningMode mode,
        boolean networkBearers,
        AccessNetwork access,
        DefaultBearer defaultBearer,
        GatewayProfile profile,
        @Nullable Duration bearerSetupTime) {
    public static final IpCanAttributes UNKNOWN = new IpCanAttributes(
            null,
            null,
            null,
            ProvisioningMode.WHOLE_DECISIONS,
            false,
            AccessNetwork.UNKNOWN,
            DefaultBearer.UNKNOWN,
            GatewayProfile.STANDARD,
            null);

    public IpCanAttributes {
        // Absent from what earlier releases stored.
        profile = requireNonNullElse(profile, GatewayProfile.STANDARD);
    }

    /**
     * Whether the default bearer serves this QoS. A rule for signalling would only get it a second bearer where the
     * first is meant for it (GSMA IR.92 4.3.1).
     */
    public boolean carriesByDefault(AuthorizedQos qos) {
        Qci qci = defaultBearer.qci();
        return qos.qosClass() == QosClass.SIGNALLING && (qci == null || qci.equals(qos.qci()));
    }

    IpCanAttributes withSecondAddress(@Nullable UeAddress changed) {
        return new IpCanAttributes(
                changed, imsi, msisdn, mode, networkBearers, access, defaultBearer, profile, bearerSetupTime);
    }

    public IpCanAttributes updated(boolean mayRequest, AccessNetwork newAccess, DefaultBearer authorized) {
        return new IpCanAttributes(
                secondAddress, imsi, msisdn, mode, mayRequest, newAccess, authorized, profile, bearerSetupTime);
    }
}
