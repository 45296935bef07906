package org.imstier.diameter.gx;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import org.imstier.diameter.base.Avp;
import org.imstier.diameter.base.AvpType;
import org.imstier.diameter.base.Avps;
import org.imstier.diameter.common.Enumerated;
import org.imstier.diameter.common.FlowAvps;
import org.imstier.policy.decision.Arp;
import org.imstier.policy.decision.AuthorizedQos;
import org.imstier.policy.decision.Bitrate;
import org.imstier.policy.decision.Qci;
import org.imstier.policy.decision.QosClass;
import org.imstier.policy.operator.DefaultBearer;
import org.jspecify.annotations.Nullable;

/** QoS-Information, Default-EPS-Bearer-QoS and the priority within them. */
final class QosAvps {
    private static final AvpType GUARANTEED_BITRATE_DL = AvpType.threeGpp("Guaranteed-Bitrate-DL", 1025);
    private static final AvpType GUARANTEED_BITRATE_UL = AvpType.threeGpp("Guaranteed-Bitrate-UL", 1026);
    private static final AvpType QOS_CLASS_IDENTIFIER = AvpType.threeGpp("QoS-Class-Identifier", 1028);
    private static final AvpType ARP =
            AvpType.threeGpp("Allocation-Retention-Priority", 1034).withoutMBit();
    private static final AvpType AMBR_DL =
            AvpType.threeGpp("APN-Aggregate-Max-Bitrate-DL", 1040).withoutMBit();
    private static final AvpType AMBR_UL =
            AvpType.threeGpp("APN-Aggregate-Max-Bitrate-UL", 1041).withoutMBit();
    private static final AvpType PRIORITY_LEVEL =
            AvpType.threeGpp("Priority-Level", 1046).withoutMBit();
    private static final AvpType DEFAULT_EPS_BEARER_QOS =
            AvpType.threeGpp("Default-EPS-Bearer-QoS", 1049).withoutMBit();

    // In both, 0 is "enabled".
    private static final Enumerated<Boolean> MAY_PREEMPT =
            new Enumerated<>(AvpType.threeGpp("Pre-emption-Capability", 1047).withoutMBit(), List.of(true, false));
    private static final Enumerated<Boolean> PREEMPTABLE =
            new Enumerated<>(AvpType.threeGpp("Pre-emption-Vulnerability", 1048).withoutMBit(), List.of(true, false));

    private QosAvps() {}

    static Avps write(AuthorizedQos qos) {
        return write(qos, qos.rate(), qos.qosClass().hasGuaranteedRate() ? qos.rate() : null);
    }

    static Avps write(AuthorizedQos qos, @Nullable Bitrate maximum, @Nullable Bitrate guaranteed) {
        return Avps.of(QOS_CLASS_IDENTIFIER.of(qos.qci().value()))
                .with(write(maximum, FlowAvps.MAX_REQUESTED_BANDWIDTH_UL, FlowAvps.MAX_REQUESTED_BANDWIDTH_DL))
                .with(write(guaranteed, GUARANTEED_BITRATE_UL, GUARANTEED_BITRATE_DL))
                .with(qos.arp(), QosAvps::write);
    }

    /** Reads QoS. An unknown QCI counts as conversational if its rate is guaranteed, and else as interactive. */
    static AuthorizedQos read(Avps avps) {
        Qci qci = avps.required(QOS_CLASS_IDENTIFIER, QosAvps::readQci);
        boolean guaranteed = avps.has(GUARANTEED_BITRATE_UL);
        return new AuthorizedQos(
                QosClass.ofQci(qci.value()).orElse(guaranteed ? QosClass.CONVERSATIONAL : QosClass.INTERACTIVE_1),
                new Bitrate(
                        avps.required(FlowAvps.MAX_REQUESTED_BANDWIDTH_UL, Avp::unsigned32),
                        avps.required(FlowAvps.MAX_REQUESTED_BANDWIDTH_DL, Avp::unsigned32)),
                qci,
                avps.optional(ARP, QosAvps::readArp));
    }

    static Avps write(DefaultBearer bearer) {
        Avps qos = Avps.NONE
                .with(bearer.qci(), qci -> QOS_CLASS_IDENTIFIER.of(qci.value()))
                .with(bearer.arp(), QosAvps::write);
        return Avps.NONE
                .with(bearer.ambr(), ambr -> GxAvps.QOS_INFORMATION.of(write(ambr, AMBR_UL, AMBR_DL)))
                .with(qos.all().isEmpty() ? null : qos, DEFAULT_EPS_BEARER_QOS::of);
    }

    static DefaultBearer readDefaultBearer(Avps request) {
        Avps qos = request.find(DEFAULT_EPS_BEARER_QOS, Avp::group).orElse(Avps.NONE);
        Bitrate ambr = request.each(GxAvps.QOS_INFORMATION, Avp::group).stream()
                .filter(rates -> rates.has(AMBR_UL) || rates.has(AMBR_DL))
                .findFirst()
                .map(rates -> new Bitrate(
                        rates.find(AMBR_UL, Avp::unsigned32).orElse(Bitrate.MAX),
                        rates.find(AMBR_DL, Avp::unsigned32).orElse(Bitrate.MAX)))
                .orElse(null);
        return new DefaultBearer(
                qos.optional(QOS_CLASS_IDENTIFIER, QosAvps::readQci), qos.optional(ARP, QosAvps::readArp), ambr);
    }

    private static Avps write(@Nullable Bitrate rate, AvpType uplink, AvpType downlink) {
        return rate == null ? Avps.NONE : Avps.of(uplink.of(rate.uplink()), downlink.of(rate.downlink()));
    }

    private static Avp write(Arp arp) {
        return ARP.of(Avps.of(
                PRIORITY_LEVEL.of(arp.level()), MAY_PREEMPT.of(arp.mayPreempt()), PREEMPTABLE.of(arp.preemptable())));
    }

    private static Qci readQci(Avp avp) {
        return new Qci(avp.upTo(255));
    }

    private static Arp readArp(Avp arp) {
        Avps avps = arp.group();
        Arp defaults = avps.required(PRIORITY_LEVEL, avp -> Arp.of(avp.upTo(Arp.LOWEST)));
        return new Arp(
                defaults.level(),
                requireNonNullElse(MAY_PREEMPT.optional(avps), defaults.mayPreempt()),
                requireNonNullElse(PREEMPTABLE.optional(avps), defaults.preemptable()));
    }
}
