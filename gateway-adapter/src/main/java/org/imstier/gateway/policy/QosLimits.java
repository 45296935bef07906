package org.imstier.gateway.policy;

import java.util.Optional;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.imstier.gtp.qos.QosProfile;
import org.imstier.gtp.qos.QosProfile.Rate;
import org.imstier.gtp.qos.TrafficClass;
import org.imstier.policy.decision.AuthorizedQos;
import org.imstier.policy.decision.QosClass;

/** Maps authorized QoS to a QoS profile (TS 29.208 7.1.2). Rates round up to whole kbit/s (TS 29.060 7.7.34). */
public final class QosLimits {
    private QosLimits() {}

    /** The request, lowered wherever it asks for more. What it leaves to the network becomes what is authorized. */
    public static QosProfile lower(QosProfile requested, AuthorizedQos limit) {
        QosProfile profile = requested.asRelease99();
        TrafficClass highest = trafficClass(limit.qosClass());
        TrafficClass granted = profile.trafficClass()
                .filter(asked -> asked.compareTo(highest) > 0)
                .orElse(highest);
        return apply(
                profile,
                granted,
                Math.max(profile.handlingPriority(), handlingPriority(limit.qosClass())),
                rate -> Math.min(profile.kbps(rate).orElse(Long.MAX_VALUE), kbps(limit, rate)));
    }

    /** Like {@link #lower}, but a Release 97 profile, which has no class or rate, stays as it is. */
    public static QosProfile lowerBestEffort(QosProfile requested, AuthorizedQos limit) {
        return requested.isRelease97() ? requested : lower(requested, limit);
    }

    /** The profile raised or lowered to exactly what is authorized, for a decision that the UE did not ask for. */
    public static QosProfile follow(QosProfile current, AuthorizedQos authorized) {
        QosClass qosClass = authorized.qosClass();
        return apply(current, trafficClass(qosClass), handlingPriority(qosClass), rate -> kbps(authorized, rate));
    }

    /** Whether a request asks for the class and the rates that a context has, or leaves them to the network. */
    public static boolean isSameService(QosProfile current, QosProfile requested) {
        return requested
                        .trafficClass()
                        .map(asked -> current.trafficClass().equals(Optional.of(asked)))
                        .orElse(true)
                && Stream.of(Rate.values())
                        .allMatch(rate -> requested.kbps(rate).isEmpty()
                                || requested.kbps(rate).equals(current.kbps(rate)));
    }

    private static QosProfile apply(
            QosProfile profile, TrafficClass trafficClass, int handlingPriority, ToLongFunction<Rate> kbps) {
        long uplink = kbps.applyAsLong(Rate.MAXIMUM_UPLINK);
        long downlink = kbps.applyAsLong(Rate.MAXIMUM_DOWNLINK);
        boolean guaranteed = trafficClass.hasGuaranteedRate();
        return profile.withTrafficClass(trafficClass)
                .withHandlingPriority(handlingPriority)
                .withKbps(Rate.MAXIMUM_UPLINK, uplink)
                .withKbps(Rate.MAXIMUM_DOWNLINK, downlink)
                .withKbps(
                        Rate.GUARANTEED_UPLINK,
                        guaranteed ? Math.min(uplink, kbps.applyAsLong(Rate.GUARANTEED_UPLINK)) : 0)
                .withKbps(
                        Rate.GUARANTEED_DOWNLINK,
                        guaranteed ? Math.min(downlink, kbps.applyAsLong(Rate.GUARANTEED_DOWNLINK)) : 0);
    }

    private static long kbps(AuthorizedQos qos, Rate rate) {
        long bps = switch (rate) {
            case MAXIMUM_UPLINK, GUARANTEED_UPLINK -> qos.rate().uplink();
            case MAXIMUM_DOWNLINK, GUARANTEED_DOWNLINK -> qos.rate().downlink();
        };
        return (bps + 999) / 1000;
    }

    private static TrafficClass trafficClass(QosClass qosClass) {
        return switch (qosClass) {
            case CONVERSATIONAL_SPEECH, CONVERSATIONAL -> TrafficClass.CONVERSATIONAL;
            case STREAMING -> TrafficClass.STREAMING;
            case SIGNALLING, INTERACTIVE_1, INTERACTIVE_2, INTERACTIVE_3 -> TrafficClass.INTERACTIVE;
            case BACKGROUND -> TrafficClass.BACKGROUND;
        };
    }

    private static int handlingPriority(QosClass qosClass) {
        return switch (qosClass) {
            case CONVERSATIONAL_SPEECH, CONVERSATIONAL, STREAMING, SIGNALLING, INTERACTIVE_1 -> 1;
            case INTERACTIVE_2 -> 2;
            case INTERACTIVE_3, BACKGROUND -> 3;
        };
    }
}
