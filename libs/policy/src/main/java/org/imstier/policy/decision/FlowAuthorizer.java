package org.imstier.policy.decision;

import static java.util.Objects.requireNonNullElse;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.imstier.common.id.FlowId;
import org.imstier.policy.media.Direction;
import org.imstier.policy.media.FlowDescription;
import org.imstier.policy.media.FlowStatus;
import org.imstier.policy.media.FlowUsage;
import org.imstier.policy.media.MediaComponent;
import org.imstier.policy.media.MediaSubComponent;
import org.imstier.policy.media.MediaType;
import org.imstier.policy.media.ServiceInformation;

/** Derives each flow's rate, class, gate and filters from service information (TS 29.208 7.1.1, TS 29.213 6.3). */
public final class FlowAuthorizer {
    private static final long DEFAULT_AUDIO_RATE = 88_000; // G.711 in 20 ms packets over IPv6
    private static final long DEFAULT_VIDEO_RATE = 512_000;
    private static final long DEFAULT_OTHER_RATE = 64_000;

    private FlowAuthorizer() {}

    /** The flows that have not been removed, in the order of the service information. */
    public static Map<FlowId, AuthorizedFlow> authorize(ServiceInformation service) {
        boolean streaming = isStreaming(service);
        Map<FlowId, AuthorizedFlow> flows = new LinkedHashMap<>();
        for (MediaComponent component : service.components()) {
            for (MediaSubComponent flow : component.flows()) {
                if (component.statusOf(flow) != FlowStatus.REMOVED) {
                    flows.put(new FlowId(component.number(), flow.number()), authorize(component, flow, streaming));
                }
            }
        }
        return Collections.unmodifiableMap(flows);
    }

    private static AuthorizedFlow authorize(MediaComponent component, MediaSubComponent flow, boolean streaming) {
        Bitrate rate = new Bitrate(rate(component, flow, Direction.UPLINK), rate(component, flow, Direction.DOWNLINK));
        // RTCP goes on while media is held (RFC 3264 5.1).
        FlowStatus gate = flow.usage() == FlowUsage.RTCP ? FlowStatus.ENABLED : component.statusOf(flow);
        return new AuthorizedFlow(
                new AuthorizedQos(qosClass(typeOf(component), streaming), rate),
                gate,
                flow.descriptions().stream().filter(FlowDescription::isComplete).toList());
    }

    private static long rate(MediaComponent component, MediaSubComponent flow, Direction direction) {
        if (!flow.flows(direction)) {
            return 0;
        }
        Long own = flow.bandwidth().in(direction);
        if (own != null) {
            return own;
        }
        long media = requireNonNullElse(component.bandwidth().in(direction), defaultRate(typeOf(component)));
        return flow.usage() == FlowUsage.RTCP ? component.rtcp().rateBeside(media) : media;
    }

    /** For media whose bandwidth is not given. */
    public static long defaultRate(MediaType type) {
        return switch (type) {
            case AUDIO -> DEFAULT_AUDIO_RATE;
            case VIDEO -> DEFAULT_VIDEO_RATE;
            case DATA, APPLICATION, CONTROL, TEXT, MESSAGE, OTHER -> DEFAULT_OTHER_RATE;
        };
    }

    private static QosClass qosClass(MediaType type, boolean streaming) {
        return switch (type) {
            case AUDIO -> streaming ? QosClass.STREAMING : QosClass.CONVERSATIONAL_SPEECH;
            case VIDEO -> streaming ? QosClass.STREAMING : QosClass.CONVERSATIONAL;
            case APPLICATION -> QosClass.CONVERSATIONAL;
            case CONTROL -> QosClass.INTERACTIVE_1;
            case DATA -> QosClass.INTERACTIVE_3;
            case TEXT, MESSAGE, OTHER -> QosClass.BACKGROUND;
        };
    }

    /**
     * Whether all audio and video goes one way, and the same way. It looks at descriptions and not at gates, and counts
     * removed media too, so that neither hold nor removal turns a conversation into a stream.
     */
    private static boolean isStreaming(ServiceInformation service) {
        return service.components().stream()
                        .filter(component -> component.type() == MediaType.AUDIO || component.type() == MediaType.VIDEO)
                        .flatMap(component -> component.flows().stream())
                        .filter(flow -> flow.usage() != FlowUsage.RTCP)
                        .flatMap(flow -> flow.descriptions().stream())
                        .map(FlowDescription::direction)
                        .distinct()
                        .count()
                == 1;
    }

    private static MediaType typeOf(MediaComponent component) {
        return requireNonNullElse(component.type(), MediaType.OTHER);
    }
}
