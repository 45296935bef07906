package org.imstier.policy.decision;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.imstier.common.id.FlowId;
import org.imstier.policy.media.Direction;
import org.imstier.policy.media.FlowDescription;
import org.imstier.policy.media.FlowStatus;
import org.imstier.policy.media.FlowUsage;
import org.imstier.policy.media.MediaComponent;
import org.imstier.policy.media.MediaSubComponent;
import org.imstier.policy.media.MediaType;
import org.imstier.policy.media.ServiceInformation;
import org.jspecify.annotations.Nullable;

/** Derives each flow's rate, class, gate and filters from service information (TS 29.208 7.1.1, TS 29.213 6.3). */
public final class FlowAuthorizer {
    /** One event asks for the flows of the same call many times in a row. */
    private static volatile @Nullable Derived latest;

    private record Derived(ServiceInformation service, Map<FlowId, AuthorizedFlow> flows) {}

    private FlowAuthorizer() {}

    /** The flows that have not been removed, in the order of the service information. */
    @SuppressWarnings("ReferenceEquality") // Comparing the contents would cost what it saves.
    public static Map<FlowId, AuthorizedFlow> authorize(ServiceInformation service) {
        Derived last = latest;
        if (last == null || last.service() != service) {
            last = new Derived(service, authorize(service, MediaRule::builtIn));
            latest = last;
        }
        return last.flows();
    }

    public static Map<FlowId, AuthorizedFlow> authorize(
            ServiceInformation service, Function<MediaType, MediaRule> rules) {
        boolean streaming = isStreaming(service);
        Map<FlowId, AuthorizedFlow> flows = new LinkedHashMap<>();
        for (MediaComponent component : service.components()) {
            MediaRule rule = rules.apply(typeOf(component));
            for (MediaSubComponent flow : SharedRtcp.flowsOf(component)) {
                if (component.statusOf(flow) != FlowStatus.REMOVED) {
                    flows.put(
                            new FlowId(component.number(), flow.number()), authorize(component, flow, rule, streaming));
                }
            }
        }
        return Collections.unmodifiableMap(flows);
    }

    /** The rate of media whose bandwidth is not given, where the operator has not said otherwise. */
    public static long defaultRate(MediaType type) {
        return MediaRule.builtIn(type).defaultRate().uplink();
    }

    private static AuthorizedFlow authorize(
            MediaComponent component, MediaSubComponent flow, MediaRule rule, boolean streaming) {
        Bitrate rate = new Bitrate(
                rate(component, flow, rule, Direction.UPLINK), rate(component, flow, rule, Direction.DOWNLINK));
        QosClass qosClass = flow.usage() == FlowUsage.AF_SIGNALLING
                ? QosClass.SIGNALLING
                : requireNonNullElse(rule.qosClass(), qosClass(typeOf(component), streaming));
        // RTCP goes on while media is held (RFC 3264 5.1).
        FlowStatus gate = flow.usage() == FlowUsage.RTCP ? FlowStatus.ENABLED : component.statusOf(flow);
        return new AuthorizedFlow(new AuthorizedQos(qosClass, rate.atMost(rule.ceiling())), gate, filtersOf(flow));
    }

    private static List<FlowDescription> filtersOf(MediaSubComponent flow) {
        List<FlowDescription> filters = new ArrayList<>();
        for (FlowDescription description : flow.descriptions()) {
            FlowDescription known = description.withWildcards();
            for (FlowDescription filter : known.withProtocols()) {
                if (known.isComplete() && !known.mixesFamilies() && !filters.contains(filter)) {
                    filters.add(filter);
                }
            }
        }
        return filters;
    }

    private static long rate(MediaComponent component, MediaSubComponent flow, MediaRule rule, Direction direction) {
        if (!flow.flows(direction)) {
            return 0;
        }
        Long own = flow.bandwidth().in(direction);
        if (own != null) {
            return own;
        }
        long media = Math.min(
                requireNonNullElse(
                        component.bandwidth().in(direction), rule.defaultRate().in(direction)),
                rule.ceiling().in(direction));
        return flow.usage() == FlowUsage.RTCP ? component.rtcp().rateBeside(media) : media;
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
        Set<Direction> directions = EnumSet.noneOf(Direction.class);
        for (MediaComponent component : service.components()) {
            for (MediaSubComponent flow : component.flows()) {
                if (component.isAudioOrVideo() && flow.usage() != FlowUsage.RTCP) {
                    for (FlowDescription description : flow.descriptions()) {
                        directions.add(description.direction());
                    }
                }
            }
        }
        return directions.size() == 1;
    }

    private static MediaType typeOf(MediaComponent component) {
        return requireNonNullElse(component.type(), MediaType.OTHER);
    }
}
