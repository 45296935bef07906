package org.imstier.diameter.gx;

import java.util.List;
import org.imstier.common.id.SessionId;
import org.imstier.diameter.base.Avp;
import org.imstier.diameter.base.Avps;
import org.imstier.diameter.base.BaseAvps;
import org.imstier.diameter.base.Command;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.base.Origin;
import org.imstier.diameter.common.FlowAvps;
import org.imstier.diameter.common.IpFilterRule;
import org.imstier.policy.decision.AuthorizedFlow;
import org.imstier.policy.decision.Rule;
import org.imstier.policy.media.Direction;
import org.imstier.policy.media.FlowDescription;

/** Rules as AVPs, and the request that pushes them. */
final class RuleAvps {
    private static final int DOWNLINK = 1;
    private static final int UPLINK = 2;

    private RuleAvps() {}

    static Avp write(Rule rule) {
        return GxAvps.CHARGING_RULE_DEFINITION.of(definition(rule));
    }

    static Avps definition(Rule rule) {
        return Avps.of(GxAvps.CHARGING_RULE_NAME.of(rule.name()))
                .with(rule.ratingGroup(), group -> GxAvps.RATING_GROUP.of(group))
                .withEach(rule.flow().filters(), RuleAvps::write)
                .with(FlowAvps.FLOW_STATUS.of(rule.flow().gate()))
                .with(GxAvps.QOS_INFORMATION.of(
                        QosAvps.write(rule.flow().qos(), rule.maximumRate(), rule.guaranteedRate())));
    }

    static Avps removal(List<String> names) {
        return names.isEmpty()
                ? Avps.NONE
                : Avps.of(GxAvps.CHARGING_RULE_REMOVE.of(Avps.NONE.withEach(names, GxAvps.CHARGING_RULE_NAME::of)));
    }

    static DiameterMessage reAuthRequest(SessionId session, Origin pdf, Origin gateway, Avps body) {
        Avps head = Avps.of(
                BaseAvps.DESTINATION_HOST.of(gateway.host().name()),
                BaseAvps.RE_AUTH_REQUEST_TYPE.of(BaseAvps.AUTHORIZE_ONLY));
        return DiameterMessage.request(Command.GX_RE_AUTH, session, pdf, gateway.realm(), head.with(body));
    }

    static Rule readRule(Avps avps) {
        return new Rule(
                avps.required(GxAvps.CHARGING_RULE_NAME, Avp::text),
                new AuthorizedFlow(
                        QosAvps.read(avps.required(GxAvps.QOS_INFORMATION, Avp::group)),
                        FlowAvps.FLOW_STATUS.required(avps),
                        avps.each(GxAvps.FLOW_INFORMATION, avp -> readFilter(avp.group()))));
    }

    /**
     * On Gx a filter always reads "permit out", toward the UE; Flow-Direction tells which way it applies (TS 29.212
     * 5.4.2).
     */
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
