package org.imstier.policy.sdp;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import org.imstier.common.id.UeAddress;
import org.imstier.common.net.IpAddress;
import org.imstier.common.net.IpPrefix;
import org.imstier.policy.media.Direction;
import org.imstier.policy.media.FlowDescription;
import org.imstier.policy.media.FlowDescription.End;
import org.imstier.policy.media.FlowUsage;
import org.imstier.policy.media.MediaSubComponent;
import org.imstier.policy.media.RequestedBandwidth;
import org.jspecify.annotations.Nullable;

/** The IP flows of one m= line, numbered as the UE numbers them (TS 29.207 annex C). */
record MediaFlows(MediaLine line, IpAddress ueAddress) {
    /** The port of the side that opens a TCP connection (RFC 4145 4.1). */
    private static final int DISCARD_PORT = 9;

    private static final int MAX_PORT = 65_535;

    /** Where each side receives one flow. */
    private record Flow(End ue, End remote, boolean rtcp) {
        /** The sort key: the UE's port, and until that is known, the other side's. */
        int order() {
            return requireNonNullElse(ue.port(), requireNonNullElse(remote.port(), MAX_PORT + 1));
        }
    }

    /** @param directions those in which media flows; RTCP always flows in both */
    List<MediaSubComponent> toSubComponents(Set<Direction> directions) {
        List<MediaSubComponent> numbered = new ArrayList<>();
        for (Flow flow : flows()) {
            List<FlowDescription> descriptions = new ArrayList<>();
            for (Direction direction : Direction.values()) {
                if (flow.rtcp() || directions.contains(direction)) {
                    descriptions.add(describe(flow, direction));
                }
            }
            // The usage is always given, because a flow's number can pass from RTCP to RTP when ports change.
            FlowUsage usage = flow.rtcp() ? FlowUsage.RTCP : FlowUsage.NO_INFORMATION;
            numbered.add(
                    new MediaSubComponent(numbered.size() + 1, descriptions, null, usage, ownBandwidth(directions)));
        }
        return numbered;
    }

    /** With multiplexed RTCP both gates are open, so only a bandwidth of zero can say that media goes one way. */
    private RequestedBandwidth ownBandwidth(Set<Direction> directions) {
        return line.isMultiplexed()
                ? new RequestedBandwidth(
                        directions.contains(Direction.UPLINK) ? null : 0L,
                        directions.contains(Direction.DOWNLINK) ? null : 0L)
                : RequestedBandwidth.ABSENT;
    }

    private List<Flow> flows() {
        MediaDescription offer = line.offer();
        int count = Math.min(
                offer.portCount(), requireNonNullElse(line.answer(), offer).portCount());
        List<Flow> flows = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            int offset = offer.isRtp() ? 2 * i : i;
            flows.add(new Flow(mediaEnd(Party.UE, offset), mediaEnd(Party.REMOTE, offset), false));
            if (offer.isRtp() && !line.isMultiplexed()) {
                flows.add(new Flow(rtcpEnd(Party.UE, offset), rtcpEnd(Party.REMOTE, offset), true));
            }
        }
        flows.sort(Comparator.comparingInt(Flow::order));
        return flows;
    }

    private End mediaEnd(Party party, int offset) {
        MediaDescription media = line.of(party);
        if (media == null) {
            return end(party, null, null);
        }
        boolean opensConnection = media.isTcp()
                && (media.port() == DISCARD_PORT
                        || (party == line.connectingParty() && !isDiscard(line.of(party.other()))));
        return end(party, media.address(), opensConnection ? null : media.port() + offset);
    }

    /** A filter with neither port would take all TCP between the two hosts. */
    private static boolean isDiscard(@Nullable MediaDescription media) {
        return media == null || media.port() == DISCARD_PORT;
    }

    private End rtcpEnd(Party party, int offset) {
        MediaDescription media = line.of(party);
        MediaDescription.RtcpAddress rtcp = media == null || offset > 0 ? null : media.rtcp();
        if (media == null || rtcp == null) {
            return mediaEnd(party, offset + 1);
        }
        return end(party, rtcp.address() != null ? rtcp.address() : media.address(), rtcp.port());
    }

    private End end(Party party, @Nullable IpAddress address, @Nullable Integer port) {
        IpAddress known = address == null && party == Party.UE ? ueAddress : address;
        return new End(known == null ? null : IpPrefix.host(known), port == null || port > MAX_PORT ? null : port);
    }

    /** SDP says where packets go, not which port they leave from; only TCP is sure to use the same. */
    private FlowDescription describe(Flow flow, Direction direction) {
        if (line.offer().isTcp()) {
            return new FlowDescription(direction, FlowDescription.TCP, flow.ue(), flow.remote());
        }
        return direction == Direction.UPLINK
                ? new FlowDescription(direction, FlowDescription.UDP, asSource(flow.ue()), flow.remote())
                : new FlowDescription(direction, FlowDescription.UDP, flow.ue(), asSource(flow.remote()));
    }

    /** An IPv6 host may send from any address of its /64. */
    private static End asSource(End end) {
        IpPrefix address = end.address();
        return new End(address == null ? null : new UeAddress(address).prefix(), null);
    }
}
