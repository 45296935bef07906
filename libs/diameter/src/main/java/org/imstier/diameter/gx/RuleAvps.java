package org.imstier.diameter.gx;

import org.imstier.diameter.base.Avp;
import org.imstier.diameter.base.Avps;
import org.imstier.diameter.common.FlowAvps;
import org.imstier.diameter.common.IpFilterRule;
import org.imstier.policy.decision.AuthorizedFlow;
import org.imstier.policy.decision.AuthorizedQos;
import org.imstier.policy.decision.Bitrate;
import org.imstier.policy.decision.QosClass;
import org.imstier.policy.decision.Rule;
import org.imstier.policy.media.Direction;
import org.imstier.policy.media.FlowDescription;

/** The parts of a decision as Charging-Rule-Definition and QoS-Information AVPs. */
final class RuleAvps {
    private static final int DOWNLINK = 1;
    private static final int UPLINK = 2;

    private RuleAvps() {}

    static Avp write(Rule rule) {
        return GxAvps.CHARGING_RULE_DEFINITION.of(Avps.of(GxAvps.CHARGING_RULE_NAME.of(rule.name()))
                .withEach(rule.flow().filters(), RuleAvps::write)
                .with(FlowAvps.FLOW_STATUS.of(rule.flow().gate()))
                .with(GxAvps.QOS_INFORMATION.of(write(rule.flow().qos()))));
    }

    static Rule readRule(Avps avps) {
        return new Rule(
                avps.required(GxAvps.CHARGING_RULE_NAME, Avp::text),
                new AuthorizedFlow(
                        readQos(avps.required(GxAvps.QOS_INFORMATION, Avp::group)),
                        FlowAvps.FLOW_STATUS.required(avps),
                        avps.each(GxAvps.FLOW_INFORMATION, avp -> readFilter(avp.group()))));
    }

    static Avps write(AuthorizedQos qos) {
        Bitrate rate = qos.rate();
        Avps maximum = Avps.of(
                GxAvps.QOS_CLASS_IDENTIFIER.of(qos.qosClass().qci()),
                FlowAvps.MAX_REQUESTED_BANDWIDTH_UL.of(rate.uplink()),
                FlowAvps.MAX_REQUESTED_BANDWIDTH_DL.of(rate.downlink()));
        return qos.qosClass().hasGuaranteedRate()
                ? maximum.with(GxAvps.GUARANTEED_BITRATE_UL.of(rate.uplink()))
                        .with(GxAvps.GUARANTEED_BITRATE_DL.of(rate.downlink()))
                : maximum;
    }

    static AuthorizedQos readQos(Avps avps) {
        return new AuthorizedQos(
                avps.required(
                        GxAvps.QOS_CLASS_IDENTIFIER,
                        avp -> QosClass.ofQci(avp.unsigned32())
                                .orElseThrow(() -> new IllegalArgumentException("that QCI is not supported"))),
                new Bitrate(
                        avps.required(FlowAvps.MAX_REQUESTED_BANDWIDTH_UL, Avp::unsigned32),
                        avps.required(FlowAvps.MAX_REQUESTED_BANDWIDTH_DL, Avp::unsigned32)));
    }

    /** On Gx a filter always reads "permit out", toward the UE; Flow-Direction tells which way it applies (5.4.2). */
    private static Avp write(FlowDescription filter) {
        return GxAvps.FLOW_INFORMATION.of(Avps.of(
                FlowAvps.FLOW_DESCRIPTION.of(IpFilterRule.format(facing(Direction.DOWNLINK, filter))),
                GxAvps.FLOW_DIRECTION.of(filter.direction() == Direction.UPLINK ? UPLINK : DOWNLINK)));
    }

    private static FlowDescription readFilter(Avps avps) {
        boolean uplink = avps.required(GxAvps.FLOW_DIRECTION, Avp::unsigned32) == UPLINK;
        return facing(
                uplink ? Direction.UPLINK : Direction.DOWNLINK,
                avps.required(FlowAvps.FLOW_DESCRIPTION, avp -> IpFilterRule.parse(avp.text())));
    }

    private static FlowDescription facing(Direction direction, FlowDescription filter) {
        return new FlowDescription(direction, filter.protocol(), filter.ue(), filter.remote());
    }
}
