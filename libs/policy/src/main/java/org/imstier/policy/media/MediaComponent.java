package org.imstier.policy.media;

import static com.google.common.collect.Iterables.tryFind;
import static com.google.common.collect.Lists.transform;
import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.imstier.common.data.Latest;
import org.imstier.common.data.Lists;
import org.jspecify.annotations.Nullable;

/** Media-Component-Description (TS 29.209 6.5.18): one m= line. Null means that the AVP is absent. */
public record MediaComponent(
        int number,
        @Nullable MediaType type,
        @Nullable FlowStatus status,
        RequestedBandwidth bandwidth,
        RtcpBandwidth rtcp,
        List<MediaSubComponent> flows) {

    public MediaComponent {
        flows = List.copyOf(flows);
    }

    public static MediaComponent removed(int number) {
        return new MediaComponent(
                number, null, FlowStatus.REMOVED, RequestedBandwidth.ABSENT, RtcpBandwidth.ABSENT, List.of());
    }

    /** A flow's own status beats its component's, and with neither it is enabled. */
    public FlowStatus statusOf(MediaSubComponent flow) {
        if (status == FlowStatus.REMOVED) {
            return FlowStatus.REMOVED;
        }
        return requireNonNullElse(Latest.of(status, flow.status()), FlowStatus.ENABLED);
    }

    /**
     * Whether the AF means packets to go this way, now or once the call is answered, whether or not it can describe
     * them yet. It says that they never will by a bandwidth of zero, or by opening only the other direction.
     */
    public boolean expectsPackets(Direction direction) {
        return flows.stream()
                .filter(flow -> statusOf(flow) != FlowStatus.REMOVED)
                .anyMatch(flow -> {
                    Long rate = bandwidth.updatedBy(flow.bandwidth()).in(direction);
                    FlowStatus given = Latest.of(status, flow.status());
                    boolean asked =
                            given == null ? rate != null : given == FlowStatus.DISABLED || given.enables(direction);
                    return flow.flows(direction) || (asked && (rate == null || rate > 0));
                });
    }

    public boolean isAudioOrVideo() {
        return type == MediaType.AUDIO || type == MediaType.VIDEO;
    }

    MediaComponent mapDescriptions(UnaryOperator<FlowDescription> change) {
        return withFlows(transform(flows, flow -> flow.mapDescriptions(change)));
    }

    /** This, with the offer's rate in one direction if that is higher; or the offer, where this is removed. */
    MediaComponent grownBy(MediaComponent offer, Direction direction) {
        if (status == FlowStatus.REMOVED) {
            return offer;
        }
        long wanted = requireNonNullElse(offer.bandwidth.in(direction), 0L);
        if (wanted <= requireNonNullElse(bandwidth.in(direction), 0L)) {
            return this;
        }
        RequestedBandwidth raised = direction == Direction.UPLINK
                ? new RequestedBandwidth(wanted, null)
                : new RequestedBandwidth(null, wanted);
        return new MediaComponent(number, type, status, bandwidth.updatedBy(raised), rtcp, flows);
    }

    MediaComponent updatedBy(MediaComponent update) {
        if (status == FlowStatus.REMOVED && update.status != null && update.status != FlowStatus.REMOVED) {
            // Removal is permanent, but SDP may give the line's position to new media (RFC 3264 8.1).
            return update;
        }
        List<MediaSubComponent> merged = List.copyOf(transform(flows, flow -> flow.yieldingTo(update)));
        for (MediaSubComponent change : update.flows) {
            MediaSubComponent flow = tryFind(merged, old -> old.number() == change.number())
                    .toJavaUtil()
                    .filter(old -> old.status() != FlowStatus.REMOVED
                            || change.descriptions().isEmpty())
                    .map(old -> old.updatedBy(change))
                    .orElse(change);
            merged = Lists.put(merged, flow, MediaSubComponent::number);
        }
        return new MediaComponent(
                number,
                Latest.of(type, update.type),
                Latest.of(status, update.status),
                bandwidth.updatedBy(update.bandwidth),
                rtcp.updatedBy(update.rtcp),
                merged);
    }

    MediaComponent withRemovalsSince(MediaComponent previous) {
        Stream<MediaSubComponent> gone = previous.flows.stream()
                .filter(old -> flows.stream().noneMatch(flow -> flow.number() == old.number()))
                .map(old -> MediaSubComponent.removed(old.number()));
        return withFlows(Stream.concat(flows.stream(), gone).toList());
    }

    /** RS- and RR-Bandwidth cannot be withdrawn, but a rate of the RTCP flow's own overrides them. */
    MediaComponent superseding(MediaComponent previous) {
        if (status == FlowStatus.REMOVED || !rtcp.lacksAValueOf(previous.rtcp)) {
            return this;
        }
        return new MediaComponent(
                number,
                type,
                status,
                bandwidth,
                previous.rtcp.updatedBy(rtcp),
                flows.stream().map(this::withOwnRate).toList());
    }

    private MediaComponent withFlows(List<MediaSubComponent> changed) {
        return new MediaComponent(number, type, status, bandwidth, rtcp, changed);
    }

    private MediaSubComponent withOwnRate(MediaSubComponent flow) {
        Long uplink = bandwidth.uplink();
        Long downlink = bandwidth.downlink();
        if (flow.usage() != FlowUsage.RTCP || uplink == null || downlink == null) {
            return flow;
        }
        return new MediaSubComponent(
                flow.number(),
                flow.descriptions(),
                flow.status(),
                flow.usage(),
                new RequestedBandwidth(rtcp.rateBeside(uplink), rtcp.rateBeside(downlink)));
    }
}
