package org.imstier.policy.decision;

import com.google.common.collect.Iterables;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.imstier.common.id.UeAddress;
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
        return joinedWith(other, qos.widenedBy(other.qos));
    }

    /** What serves both flows at once. */
    public AuthorizedFlow combinedWith(AuthorizedFlow other) {
        return joinedWith(other, qos.combinedWith(other.qos));
    }

    /** Whether all of its filters can be those of a UE with these addresses. */
    public boolean fits(List<UeAddress> addresses) {
        return Iterables.all(filters, filter -> filter.fits(addresses));
    }

    public AuthorizedFlow with(AuthorizedQos granted) {
        return new AuthorizedFlow(granted, gate, filters);
    }

    private AuthorizedFlow joinedWith(AuthorizedFlow other, AuthorizedQos joint) {
        Predicate<Direction> open = direction -> gate.enables(direction) || other.gate.enables(direction);
        return new AuthorizedFlow(
                joint,
                FlowStatus.enabling(open.test(Direction.UPLINK), open.test(Direction.DOWNLINK)),
                Stream.concat(filters.stream(), other.filters.stream())
                        .distinct()
                        .toList());
    }
}
