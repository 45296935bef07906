package org.imstier.policy.operator;

import org.imstier.policy.decision.Bitrate;

/**
 * The policy for a gateway's session.
 *
 * @param networkBearers whether the network asks for bearers where the gateway offers to
 * @param defaultBearer replaces the subscribed QCI and ARP, and caps the AMBR, where it has them
 */
public record Connectivity(boolean barred, boolean networkBearers, RulePer rulePer, DefaultBearer defaultBearer) {
    static final Connectivity BUILT_IN = new Connectivity(false, true, RulePer.FLOW, DefaultBearer.UNKNOWN);

    /** What one PCC rule covers. */
    public enum RulePer {
        FLOW,
        /**
         * For a gateway that makes a bearer of each rule. RTP and RTCP then share a gate, so hold does not close it.
         */
        COMPONENT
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
