package org.imstier.pdf.subscriber;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import org.imstier.common.id.Imsi;
import org.imstier.common.id.Msisdn;
import org.imstier.common.id.UeAddress;
import org.imstier.diameter.common.AccessType;
import org.imstier.policy.decision.AuthorizedQos;
import org.imstier.policy.decision.Qci;
import org.imstier.policy.decision.QosClass;
import org.imstier.policy.gateway.GatewayProfile;
import org.imstier.policy.operator.DefaultBearer;
import org.jspecify.annotations.Nullable;

/**
 * Whose a gateway session is, and what has been agreed for it.
 *
 * @param secondAddress that of the other family, with dual stack
 * @param networkBearers the bearer control mode: whether the network may ask for bearers
 * @param defaultBearer as authorized
 * @param bearerSetupTime set only for a gateway that makes a bearer of each rule
 */
public record IpCan(
        @Nullable UeAddress secondAddress,
        @Nullable Imsi imsi,
        @Nullable Msisdn msisdn,
        Dialect dialect,
        boolean networkBearers,
        AccessType access,
        DefaultBearer defaultBearer,
        GatewayProfile profile,
        @Nullable Duration bearerSetupTime) {
    static final IpCan UNKNOWN = new IpCan(
            null,
            null,
            null,
            Dialect.WHOLE_DECISIONS,
            false,
            AccessType.UNKNOWN,
            DefaultBearer.UNKNOWN,
            GatewayProfile.STANDARD,
            null);

    /** How a gateway is told of the bearers that the network asks for. */
    public enum Dialect {
        /** As rules, which it binds to bearers itself. */
        RULE_PER_FLOW,
        RULE_PER_COMPONENT,
        WHOLE_DECISIONS,
        /** It has no Diameter, and no such bearers. Its decisions go to its event stream. */
        REST;

        boolean takesRules() {
            return this == RULE_PER_FLOW || this == RULE_PER_COMPONENT;
        }
    }

    public IpCan {
        // Absent from what earlier releases stored.
        profile = requireNonNullElse(profile, GatewayProfile.STANDARD);
    }

    /** A rule for signalling would only get it a second bearer where the first is meant for it (GSMA IR.92 4.3.1). */
    boolean carriesByDefault(AuthorizedQos qos) {
        Qci qci = defaultBearer.qci();
        return qos.qosClass() == QosClass.SIGNALLING && (qci == null || qci.equals(qos.qci()));
    }

    IpCan withSecondAddress(@Nullable UeAddress changed) {
        return new IpCan(
                changed, imsi, msisdn, dialect, networkBearers, access, defaultBearer, profile, bearerSetupTime);
    }

    IpCan updated(boolean mode, AccessType newAccess, DefaultBearer authorized) {
        return new IpCan(secondAddress, imsi, msisdn, dialect, mode, newAccess, authorized, profile, bearerSetupTime);
    }
}
