package org.imstier.policy.decision;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.imstier.policy.media.Direction;
import org.imstier.policy.media.FlowDescription;
import org.imstier.policy.media.FlowStatus;

/** What one flow may do: its QoS, the directions in which its gate is open, and the packets that belong to it. */
public record AuthorizedFlow(AuthorizedQos qos, FlowStatus gate, List<FlowDescription> filters) {
    public AuthorizedFlow {
        filters = List.copyOf(filters);
    }

    /**
     * What serves either of two early dialogs: the greater rate and not the sum, every open gate, and all filters (TS
     * 29.209 A.1).
     */
    public AuthorizedFlow widenedBy(AuthorizedFlow other) {
        Bitrate own = qos.rate();
        Bitrate others = other.qos.rate();
        Bitrate rate =
                new Bitrate(Math.max(own.uplink(), others.uplink()), Math.max(own.downlink(), others.downlink()));
        Predicate<Direction> open = direction -> gate.enables(direction) || other.gate.enables(direction);
        return new AuthorizedFlow(
                new AuthorizedQos(qos.qosClass().higherOf(other.qos.qosClass()), rate),
                FlowStatus.enabling(open.test(Direction.UPLINK), open.test(Direction.DOWNLINK)),
                Stream.concat(filters.stream(), other.filters.stream())
                        .distinct()
                        .toList());
    }
}
