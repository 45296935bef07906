package org.imstier.diameter.gx;

import java.util.List;
import org.imstier.diameter.base.Avps;
import org.imstier.diameter.common.AccessType;
import org.imstier.diameter.common.Enumerated;
import org.imstier.diameter.common.SupportedFeatures;
import org.imstier.policy.operator.DefaultBearer;
import org.jspecify.annotations.Nullable;

/**
 * What a Credit-Control-Request says of its session as a whole.
 *
 * @param networkRequestSupport null where it does not say
 * @param subscribed the default bearer's QoS and the APN-AMBR, as the gateway asks for them
 */
public record SessionReport(
        AccessType access,
        @Nullable Boolean networkRequestSupport,
        List<SupportedFeatures> features,
        DefaultBearer subscribed,
        List<EventTrigger> triggers,
        List<RuleReport> rules) {
    public static final SessionReport NONE =
            new SessionReport(AccessType.UNKNOWN, null, List.of(), DefaultBearer.UNKNOWN, List.of(), List.of());

    private static final Enumerated<Boolean> NETWORK_REQUEST_SUPPORT =
            new Enumerated<>(GxAvps.NETWORK_REQUEST_SUPPORT, List.of(false, true));

    /** What a GGSN that takes whole decisions says when it opens a session. */
    public static SessionReport ofGgsn(boolean networkRequestSupport) {
        return new SessionReport(
                AccessType.GPRS,
                networkRequestSupport,
                List.of(GxFeatures.STANDARD, GxFeatures.WHOLE_DECISIONS),
                DefaultBearer.UNKNOWN,
                List.of(),
                List.of());
    }

    public static SessionReport of(RuleReport rules) {
        return new SessionReport(AccessType.UNKNOWN, null, List.of(), DefaultBearer.UNKNOWN, List.of(), List.of(rules));
    }

    static SessionReport read(Avps avps) {
        return new SessionReport(
                AccessType.read(avps),
                NETWORK_REQUEST_SUPPORT.optional(avps),
                SupportedFeatures.read(avps),
                QosAvps.readDefaultBearer(avps),
                EventTrigger.read(avps),
                RuleReport.readAll(avps));
    }

    /** Writes the access type, the request support and the features: all that our own gateway reports. */
    Avps toAvps() {
        return access.toAvps()
                .with(networkRequestSupport, NETWORK_REQUEST_SUPPORT::of)
                .withEach(features, SupportedFeatures::toAvp);
    }
}
