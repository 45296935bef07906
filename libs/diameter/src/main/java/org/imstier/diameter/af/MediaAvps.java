package org.imstier.diameter.af;

import java.util.List;
import java.util.function.Predicate;
import org.imstier.diameter.base.Avp;
import org.imstier.diameter.base.AvpType;
import org.imstier.diameter.base.Avps;
import org.imstier.diameter.common.Enumerated;
import org.imstier.diameter.common.FlowAvps;
import org.imstier.diameter.common.IpFilterRule;
import org.imstier.policy.media.FlowDescription;
import org.imstier.policy.media.FlowUsage;
import org.imstier.policy.media.MediaComponent;
import org.imstier.policy.media.MediaSubComponent;
import org.imstier.policy.media.MediaType;
import org.imstier.policy.media.RequestedBandwidth;
import org.imstier.policy.media.RtcpBandwidth;
import org.imstier.policy.media.ServiceInformation;

/** Service information as Media-Component-Description AVPs. */
final class MediaAvps {
    private static final AvpType MEDIA_COMPONENT_DESCRIPTION = AvpType.threeGpp("Media-Component-Description", 517);
    private static final AvpType MEDIA_SUB_COMPONENT = AvpType.threeGpp("Media-Sub-Component", 519);
    private static final AvpType MEDIA_TYPE = AvpType.threeGpp("Media-Type", 520);
    private static final AvpType RR_BANDWIDTH = AvpType.threeGpp("RR-Bandwidth", 521);
    private static final AvpType RS_BANDWIDTH = AvpType.threeGpp("RS-Bandwidth", 522);
    private static final Enumerated<FlowUsage> FLOW_USAGE = new Enumerated<>(
            AvpType.threeGpp("Flow-Usage", 512),
            List.of(FlowUsage.NO_INFORMATION, FlowUsage.RTCP, FlowUsage.AF_SIGNALLING));

    private static final long MEDIA_TYPE_OTHER = 0xFFFF_FFFFL;
    private static final List<MediaType> MEDIA_TYPES = List.of(
            MediaType.AUDIO,
            MediaType.VIDEO,
            MediaType.DATA,
            MediaType.APPLICATION,
            MediaType.CONTROL,
            MediaType.TEXT,
            MediaType.MESSAGE);

    private MediaAvps() {}

    static ServiceInformation read(Avps avps) {
        return new ServiceInformation(avps.each(MEDIA_COMPONENT_DESCRIPTION, avp -> readComponent(avp.group())));
    }

    /** @param sendable the flow descriptions that the server can be expected to take */
    static Avps write(ServiceInformation service, Predicate<FlowDescription> sendable) {
        return Avps.NONE.withEach(service.components(), component -> write(component, sendable));
    }

    private static MediaComponent readComponent(Avps avps) {
        return new MediaComponent(
                avps.required(FlowAvps.MEDIA_COMPONENT_NUMBER, avp -> avp.upTo(FlowAvps.MAX_NUMBER)),
                avps.optional(MEDIA_TYPE, MediaAvps::readType),
                FlowAvps.FLOW_STATUS.optional(avps),
                readBandwidth(avps),
                new RtcpBandwidth(
                        avps.optional(RS_BANDWIDTH, Avp::unsigned32), avps.optional(RR_BANDWIDTH, Avp::unsigned32)),
                avps.each(MEDIA_SUB_COMPONENT, avp -> readFlow(avp.group())));
    }

    private static MediaSubComponent readFlow(Avps avps) {
        return new MediaSubComponent(
                avps.required(FlowAvps.FLOW_NUMBER, avp -> avp.upTo(FlowAvps.MAX_NUMBER)),
                avps.each(FlowAvps.FLOW_DESCRIPTION, avp -> IpFilterRule.parse(avp.text())),
                FlowAvps.FLOW_STATUS.optional(avps),
                FLOW_USAGE.optional(avps),
                readBandwidth(avps));
    }

    private static MediaType readType(Avp avp) {
        return avp.unsigned32() < MEDIA_TYPES.size() ? MEDIA_TYPES.get((int) avp.unsigned32()) : MediaType.OTHER;
    }

    private static RequestedBandwidth readBandwidth(Avps avps) {
        return new RequestedBandwidth(
                avps.optional(FlowAvps.MAX_REQUESTED_BANDWIDTH_UL, Avp::unsigned32),
                avps.optional(FlowAvps.MAX_REQUESTED_BANDWIDTH_DL, Avp::unsigned32));
    }

    private static Avp write(MediaComponent component, Predicate<FlowDescription> sendable) {
        return MEDIA_COMPONENT_DESCRIPTION.of(Avps.of(FlowAvps.MEDIA_COMPONENT_NUMBER.of(component.number()))
                .withEach(component.flows(), flow -> write(flow, sendable))
                .with(
                        component.type(),
                        type -> MEDIA_TYPE.of(type == MediaType.OTHER ? MEDIA_TYPE_OTHER : MEDIA_TYPES.indexOf(type)))
                .with(write(component.bandwidth()))
                .with(component.status(), FlowAvps.FLOW_STATUS::of)
                .with(component.rtcp().rs(), RS_BANDWIDTH::of)
                .with(component.rtcp().rr(), RR_BANDWIDTH::of));
    }

    private static Avp write(MediaSubComponent flow, Predicate<FlowDescription> sendable) {
        return MEDIA_SUB_COMPONENT.of(Avps.of(FlowAvps.FLOW_NUMBER.of(flow.number()))
                .withEach(
                        flow.descriptions().stream().filter(sendable).toList(),
                        filter -> FlowAvps.FLOW_DESCRIPTION.of(IpFilterRule.format(filter)))
                .with(flow.status(), FlowAvps.FLOW_STATUS::of)
                .with(flow.usage(), FLOW_USAGE::of)
                .with(write(flow.bandwidth())));
    }

    private static Avps write(RequestedBandwidth bandwidth) {
        return Avps.NONE
                .with(bandwidth.uplink(), FlowAvps.MAX_REQUESTED_BANDWIDTH_UL::of)
                .with(bandwidth.downlink(), FlowAvps.MAX_REQUESTED_BANDWIDTH_DL::of);
    }
}
