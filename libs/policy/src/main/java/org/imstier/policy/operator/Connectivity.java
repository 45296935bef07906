package org.imstier.policy.operator;

import java.time.Duration;
import org.imstier.policy.decision.Bitrate;

/**
 * The policy for a gateway's session.
 *
 * @param networkBearers whether the network asks for bearers where the gateway offers to
 * @param defaultBearer replaces the subscribed QCI and ARP, and caps the AMBR, where it has them
 * @param rulePerGiven false if {@code rulePer} is only the default, which gives way to that of the gateway's profile
 * @param bearerSetupTime the longest that the radio takes over a bearer, for a gateway that does not say when it is
 *     done
 */
public record Connectivity(
        boolean barred,
        boolean networkBearers,
        RulePer rulePer,
        DefaultBearer defaultBearer,
        boolean rulePerGiven,
        Duration bearerSetupTime) {
    private static final Duration BEARER_SETUP_TIME = Duration.ofMillis(1_500);

    static final Connectivity BUILT_IN =
            new Connectivity(false, true, RulePer.FLOW, DefaultBearer.UNKNOWN, false, BEARER_SETUP_TIME);

    /** What one PCC rule covers. */
    public enum RulePer {
        FLOW,
        /**
         * For a gateway that makes a bearer of each rule. RTP and RTCP then share a gate, so hold does not close it.
         */
        COMPONENT
    }

    public Connectivity(boolean barred, boolean networkBearers, RulePer rulePer, DefaultBearer defaultBearer) {
        this(barred, networkBearers, rulePer, defaultBearer, true, BEARER_SETUP_TIME);
    }

    public DefaultBearer authorize(DefaultBearer subscribed) {
        Bitrate asked = subscribed.ambr();
        Bitrate cap = defaultBearer.ambr();
        DefaultBearer replaced = subscribed.updatedBy(defaultBearer);
        return asked == null || cap == null
                ? replaced
                : new DefaultBearer(replaced.qci(), replaced.arp(), asked.atMost(cap));
    }
}
