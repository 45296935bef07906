package org.imstier.gateway.userplane;

import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.imstier.policy.decision.Rule;
import org.imstier.policy.media.Direction;

/** What has passed and been dropped on one context, and the policers of its flows. */
public final class Meter {
    private final Map<Direction, Map<String, TokenBucket>> buckets = new EnumMap<>(Direction.class);
    private final Map<Direction, Map<DropReason, Long>> drops = new EnumMap<>(Direction.class);

    // These are in no object of their own, which would cost each packet a miss in the processor's cache.
    private long uplinkPackets;
    private long uplinkOctets;
    private long downlinkPackets;
    private long downlinkOctets;

    /** The totals of one direction. Its component names are those of the REST interface. */
    public record Reading(long packets, long octets, Map<DropReason, Long> drops) {}

    public synchronized Reading read(Direction direction) {
        Map<DropReason, Long> dropped = new TreeMap<>(drops.getOrDefault(direction, Map.of()));
        return direction == Direction.UPLINK
                ? new Reading(uplinkPackets, uplinkOctets, dropped)
                : new Reading(downlinkPackets, downlinkOctets, dropped);
    }

    synchronized TokenBucket bucketOf(Direction direction, String flow) {
        return buckets.computeIfAbsent(direction, unused -> new HashMap<>())
                .computeIfAbsent(flow, unused -> new TokenBucket());
    }

    synchronized void passed(Direction direction, int octets) {
        if (direction == Direction.UPLINK) {
            uplinkPackets++;
            uplinkOctets += octets;
        } else {
            downlinkPackets++;
            downlinkOctets += octets;
        }
    }

    synchronized void dropped(Direction direction, DropReason reason) {
        drops.computeIfAbsent(direction, unused -> new EnumMap<>(DropReason.class))
                .merge(reason, 1L, Long::sum);
    }

    synchronized void forgetFlowsBeyond(List<Rule> current) {
        buckets.values()
                .forEach(flows -> flows.keySet()
                        .removeIf(name ->
                                current.stream().noneMatch(rule -> rule.name().equals(name))));
    }
}
