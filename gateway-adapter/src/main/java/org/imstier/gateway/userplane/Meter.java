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
    private final Counts uplink = new Counts();
    private final Counts downlink = new Counts();

    /** The totals of one direction. Its component names are those of the REST interface. */
    public record Reading(long packets, long octets, Map<DropReason, Long> drops) {}

    private static final class Counts {
        private final Map<DropReason, Long> drops = new EnumMap<>(DropReason.class);
        private long packets;
        private long octets;
    }

    public synchronized Reading read(Direction direction) {
        Counts totals = countsOf(direction);
        return new Reading(totals.packets, totals.octets, new TreeMap<>(totals.drops));
    }

    synchronized TokenBucket bucketOf(Direction direction, String flow) {
        return buckets.computeIfAbsent(direction, unused -> new HashMap<>())
                .computeIfAbsent(flow, unused -> new TokenBucket());
    }

    synchronized void passed(Direction direction, int octets) {
        Counts totals = countsOf(direction);
        totals.packets++;
        totals.octets += octets;
    }

    synchronized void dropped(Direction direction, DropReason reason) {
        countsOf(direction).drops.merge(reason, 1L, Long::sum);
    }

    synchronized void forgetFlowsBeyond(List<Rule> current) {
        buckets.values()
                .forEach(flows -> flows.keySet()
                        .removeIf(name ->
                                current.stream().noneMatch(rule -> rule.name().equals(name))));
    }

    private Counts countsOf(Direction direction) {
        return direction == Direction.UPLINK ? uplink : downlink;
    }
}
