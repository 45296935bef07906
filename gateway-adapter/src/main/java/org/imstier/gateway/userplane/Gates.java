package org.imstier.gateway.userplane;

import java.util.Optional;
import java.util.stream.Stream;
import org.imstier.common.data.Lists;
import org.imstier.gateway.context.PdnConnection;
import org.imstier.gateway.context.PdpContext;
import org.imstier.policy.decision.AuthorizedFlow;
import org.imstier.policy.decision.Rule;
import org.imstier.policy.media.Direction;

/** Applies the filters and gates of a connection's decisions to a packet (TS 29.207 4.3.1.3). */
final class Gates {
    private Gates() {}

    /** An authorized context takes only its open flows. No other takes a flow that has a context of its own. */
    static boolean admitUplink(PdnConnection connection, PdpContext context, IpPacket packet) {
        if (!packet.source().equals(connection.access().address())) {
            return false;
        }
        return context.decision() == null
                ? !isClaimed(connection, packet, Direction.UPLINK)
                : passes(context, packet, Direction.UPLINK);
    }

    /** A packet whose gate is closed is dropped, and does not fall back to the default context. */
    static Optional<PdpContext> selectDownlink(PdnConnection connection, IpPacket packet) {
        return isClaimed(connection, packet, Direction.DOWNLINK)
                ? Lists.find(connection.contexts(), context -> passes(context, packet, Direction.DOWNLINK))
                : Lists.find(connection.contexts(), PdpContext::isDefault);
    }

    private static boolean isClaimed(PdnConnection connection, IpPacket packet, Direction direction) {
        return connection.contexts().stream()
                .anyMatch(
                        context -> flowsOf(context, packet, direction).findAny().isPresent());
    }

    private static boolean passes(PdpContext context, IpPacket packet, Direction direction) {
        return flowsOf(context, packet, direction).anyMatch(flow -> flow.gate().enables(direction));
    }

    private static Stream<AuthorizedFlow> flowsOf(PdpContext context, IpPacket packet, Direction direction) {
        return Stream.ofNullable(context.decision())
                .flatMap(decision -> decision.rules().stream())
                .map(Rule::flow)
                .filter(flow -> flow.filters().stream()
                        .anyMatch(filter -> filter.direction() == direction && packet.matches(filter)));
    }
}
