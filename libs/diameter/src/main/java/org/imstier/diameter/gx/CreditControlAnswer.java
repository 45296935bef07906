package org.imstier.diameter.gx;

import java.util.List;
import org.imstier.diameter.base.Avps;
import org.imstier.diameter.common.SupportedFeatures;
import org.imstier.policy.operator.DefaultBearer;
import org.jspecify.annotations.Nullable;

/**
 * What a successful Credit-Control-Answer decides (TS 29.212 5.6.3).
 *
 * @param networkBearers the Bearer-Control-Mode; null where it stays as it is
 * @param decision that of the context which the request was about, if it carries calls
 * @param rules those that the session begins with
 */
public record CreditControlAnswer(
        List<SupportedFeatures> features,
        @Nullable Boolean networkBearers,
        List<EventTrigger> triggers,
        DefaultBearer defaultBearer,
        @Nullable BearerDecision decision,
        RuleChange rules) {
    public static final CreditControlAnswer EMPTY =
            new CreditControlAnswer(List.of(), null, List.of(), DefaultBearer.UNKNOWN, null);

    private static final long UE_ONLY = 0;
    private static final long UE_NW = 2;

    public CreditControlAnswer(
            List<SupportedFeatures> features,
            @Nullable Boolean networkBearers,
            List<EventTrigger> triggers,
            DefaultBearer defaultBearer,
            @Nullable BearerDecision decision) {
        this(features, networkBearers, triggers, defaultBearer, decision, RuleChange.NONE);
    }

    /** Whether the answer selects the mode in which the network may ask for bearers. */
    public static boolean allowsNetworkBearers(Avps answer) {
        return answer.find(GxAvps.BEARER_CONTROL_MODE, avp -> avp.unsigned32() == UE_NW)
                .orElse(false);
    }

    public CreditControlAnswer with(BearerDecision pulled) {
        return new CreditControlAnswer(features, networkBearers, triggers, defaultBearer, pulled, rules);
    }

    public Avps toAvps() {
        return Avps.NONE
                .withEach(features, SupportedFeatures::toAvp)
                .with(networkBearers, allowed -> GxAvps.BEARER_CONTROL_MODE.of(allowed ? UE_NW : UE_ONLY))
                .withEach(triggers, EventTrigger::toAvp)
                .with(decision == null ? Avps.NONE : decision.toAvps())
                .with(rules.toAvps())
                .with(QosAvps.write(defaultBearer));
    }
}
