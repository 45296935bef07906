package org.imstier.gateway.userplane;

import static java.util.Objects.requireNonNullElse;

import org.imstier.gtp.ip.IpPacket;
import org.imstier.policy.decision.Rule;
import org.imstier.policy.media.Direction;
import org.imstier.policy.media.FlowDescription;
import org.jspecify.annotations.Nullable;

/**
 * One filter of an authorized flow, with its status (TS 29.207 4.3.1.3) and its rate.
 *
 * @param policer shared by the flow's filters of one direction
 */
record Gate(
        int protocol,
        AddressMask source,
        int sourcePort,
        AddressMask destination,
        int destinationPort,
        boolean isOpen,
        long bitsPerSecond,
        TokenBucket policer) {
    private static final int ANY = -1;

    static Gate of(Rule rule, FlowDescription filter, Meter meter) {
        Direction direction = filter.direction();
        return new Gate(
                requireNonNullElse(filter.protocol(), ANY),
                AddressMask.of(filter.source().address()),
                requireNonNullElse(filter.source().port(), ANY),
                AddressMask.of(filter.destination().address()),
                requireNonNullElse(filter.destination().port(), ANY),
                rule.flow().gate().enables(direction),
                rule.flow().qos().rate().in(direction),
                meter.policer(direction, rule.name()));
    }

    boolean matches(IpPacket packet) {
        return (protocol == ANY || protocol == packet.protocol())
                && matches(destinationPort, packet.transport().destinationPort())
                && matches(sourcePort, packet.transport().sourcePort())
                && destination.contains(packet.destination())
                && source.contains(packet.source());
    }

    private static boolean matches(int wanted, @Nullable Integer port) {
        return wanted == ANY || (port != null && port == wanted);
    }
}
