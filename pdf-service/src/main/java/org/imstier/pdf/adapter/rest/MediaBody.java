package org.imstier.pdf.adapter.rest;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.function.Function;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.id.UeAddress;
import org.imstier.diameter.common.FlowAvps;
import org.imstier.diameter.common.IpFilterRule;
import org.imstier.policy.decision.Bitrate;
import org.imstier.policy.media.Direction;
import org.imstier.policy.media.FlowStatus;
import org.imstier.policy.media.FlowUsage;
import org.imstier.policy.media.MediaComponent;
import org.imstier.policy.media.MediaSubComponent;
import org.imstier.policy.media.MediaType;
import org.imstier.policy.media.RequestedBandwidth;
import org.imstier.policy.media.RtcpBandwidth;
import org.imstier.policy.media.ServiceInformation;
import org.imstier.policy.sdp.Exchange;
import org.imstier.policy.sdp.MalformedSdpException;
import org.imstier.policy.sdp.Party;
import org.imstier.service.http.Inputs;
import org.jspecify.annotations.Nullable;

/** Media as REST takes it: in the terms of Gq, or as SDP. Its names are a contract: see openapi.yaml. */
final class MediaBody {
    private MediaBody() {}

    /** Media-Component-Description. */
    record Component(
            @Nullable Integer number,
            @Nullable MediaType type,
            @Nullable FlowStatus status,
            @Nullable Long uplinkBps,
            @Nullable Long downlinkBps,
            @Nullable Long rsBps,
            @Nullable Long rrBps,
            @Nullable List<Flow> flows) {
        MediaComponent read() {
            return new MediaComponent(
                    numberOf("a component's number", number),
                    type,
                    status,
                    bandwidth(uplinkBps, downlinkBps),
                    new RtcpBandwidth(rate("rsBps", rsBps), rate("rrBps", rrBps)),
                    distinct("flows", Inputs.each("flows", flows, Flow::read), MediaSubComponent::number));
        }
    }

    /** Media-Sub-Component. */
    record Flow(
            @Nullable Integer number,
            @Nullable List<String> filters,
            @Nullable FlowStatus status,
            @Nullable FlowUsage usage,
            @Nullable Long uplinkBps,
            @Nullable Long downlinkBps) {
        MediaSubComponent read() {
            return new MediaSubComponent(
                    numberOf("a flow's number", number),
                    Inputs.each("filters", filters, IpFilterRule::parse),
                    status,
                    usage,
                    bandwidth(uplinkBps, downlinkBps));
        }
    }

    /** An offer, and its answer once there is one. */
    record Sdp(
            @Nullable String offer,
            @Nullable String answer,
            @Nullable Party offerer) {
        /** Gates stay closed until the answer. Media that has gone both ways keeps its rates while it is held. */
        ServiceInformation read(UeAddress ue, ServiceInformation current) {
            Exchange exchange = new Exchange(
                    requireNonNullElse(offerer, Party.UE), Inputs.required("sdp.offer", offer, text -> text), answer);
            List<Integer> twoWay = current.components().stream()
                    .filter(component -> component.flows().stream()
                            .anyMatch(flow -> flow.usage() != FlowUsage.RTCP
                                    && flow.flows(Direction.UPLINK)
                                    && flow.flows(Direction.DOWNLINK)))
                    .map(MediaComponent::number)
                    .toList();
            try {
                return exchange.toServiceInformation(
                        ue.prefix().address(), twoWay, answer == null ? FlowStatus.DISABLED : FlowStatus.ENABLED, null);
            } catch (MalformedSdpException e) {
                throw Inputs.bad(Futures.describe(e));
            }
        }
    }

    static ServiceInformation read(
            @Nullable Sdp sdp, @Nullable List<Component> components, UeAddress ue, ServiceInformation current) {
        if ((sdp == null) == (components == null)) {
            throw Inputs.bad("give the media either as sdp or as components");
        }
        return sdp != null
                ? sdp.read(ue, current)
                : new ServiceInformation(distinct(
                        "components", Inputs.each("components", components, Component::read), MediaComponent::number));
    }

    static int numberOf(String field, @Nullable Integer number) {
        return Inputs.required(field, number, value -> {
            checkArgument(value >= 0 && value <= FlowAvps.MAX_NUMBER, "it is 0 to %s", FlowAvps.MAX_NUMBER);
            return value;
        });
    }

    private static RequestedBandwidth bandwidth(@Nullable Long uplink, @Nullable Long downlink) {
        return new RequestedBandwidth(rate("uplinkBps", uplink), rate("downlinkBps", downlink));
    }

    private static @Nullable Long rate(String field, @Nullable Long bps) {
        return Inputs.optional(field, bps, value -> {
            checkArgument(value >= 0 && value <= Bitrate.MAX, "it is 0 to %s", Bitrate.MAX);
            return value;
        });
    }

    private static <T> List<T> distinct(String field, List<T> items, Function<T, Integer> number) {
        if (items.stream().map(number).distinct().count() < items.size()) {
            throw Inputs.bad("two " + field + " have the same number");
        }
        return items;
    }
}
