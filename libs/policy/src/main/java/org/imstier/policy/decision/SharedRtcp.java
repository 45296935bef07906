package org.imstier.policy.decision;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.imstier.policy.media.Direction;
import org.imstier.policy.media.FlowDescription;
import org.imstier.policy.media.FlowUsage;
import org.imstier.policy.media.MediaComponent;
import org.imstier.policy.media.MediaSubComponent;
import org.imstier.policy.media.RequestedBandwidth;

/**
 * Kamailio puts RTCP's filters in the sub-component of RTP, where they would get no rate and be closed on hold. They
 * are made the flow that TS 29.214 5.3.18 would have had.
 */
final class SharedRtcp {
    private SharedRtcp() {}

    static List<MediaSubComponent> flowsOf(MediaComponent component) {
        if (!component.isAudioOrVideo() || component.flows().size() != 1) {
            return component.flows();
        }
        MediaSubComponent flow = component.flows().get(0);
        Map<Boolean, List<FlowDescription>> byIsRtcp = flow.descriptions().stream()
                .collect(Collectors.partitioningBy(
                        filter -> flow.descriptions().stream().anyMatch(rtp -> follows(filter, rtp))));
        List<FlowDescription> rtcp = byIsRtcp.getOrDefault(true, List.of());
        if (rtcp.isEmpty() || rtcp.size() > Direction.values().length) {
            return component.flows();
        }
        return List.of(
                new MediaSubComponent(
                        flow.number(),
                        byIsRtcp.getOrDefault(false, List.of()),
                        flow.status(),
                        flow.usage(),
                        flow.bandwidth()),
                new MediaSubComponent(
                        flow.number() + 1, rtcp, flow.status(), FlowUsage.RTCP, RequestedBandwidth.ABSENT));
    }

    /** RTCP has the port after RTP's (RFC 3550 11). */
    private static boolean follows(FlowDescription rtcp, FlowDescription rtp) {
        Integer port = rtp.destination().port();
        return port != null
                && rtcp.direction() == rtp.direction()
                && Objects.equals(rtcp.destination().port(), port + 1);
    }
}
