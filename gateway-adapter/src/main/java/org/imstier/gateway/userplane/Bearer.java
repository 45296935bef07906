package org.imstier.gateway.userplane;

import java.net.InetSocketAddress;
import java.util.List;
import org.imstier.common.data.Lists;
import org.imstier.common.id.UeAddress;
import org.imstier.common.net.IpAddress;
import org.imstier.gateway.apn.Access;
import org.imstier.gateway.context.CommonId;
import org.imstier.gateway.context.Membership;
import org.imstier.gateway.context.PdpContext;
import org.imstier.gtp.codec.GtpPacket;
import org.imstier.gtp.tft.PacketFilter;
import org.imstier.policy.decision.Decision;
import org.imstier.policy.decision.Rule;
import org.imstier.policy.media.Direction;
import org.jspecify.annotations.Nullable;

/**
 * A context as its packets need it.
 *
 * @param addresses those of the UE that it serves
 * @param filters of its TFT, if it has no decision
 * @param common the context that it is a member of
 */
record Bearer(
        long uplinkTeid,
        long downlinkTeid,
        InetSocketAddress sgsn,
        boolean isShared,
        List<AddressMask> addresses,
        boolean isAuthorized,
        List<Gate> uplinkGates,
        List<Gate> downlinkGates,
        List<PacketFilter> filters,
        @Nullable CommonId common,
        Meter meter) {

    static Bearer of(Access access, PdpContext context, Meter meter) {
        Membership membership = context.membership();
        Decision decision = context.decision();
        List<Rule> rules = decision == null ? List.of() : decision.rules();
        return new Bearer(
                context.uplinkTeid().value(),
                context.downlinkEnd().teid().value(),
                context.downlinkEnd().address().withPort(GtpPacket.USER_PORT),
                context.shared().isPresent(),
                Lists.map(
                        membership == null ? access.addresses() : List.of(membership.address()),
                        address -> AddressMask.of(UeAddress.of(address).prefix())),
                decision != null,
                gatesOf(rules, Direction.UPLINK, meter),
                gatesOf(rules, Direction.DOWNLINK, meter),
                decision == null ? context.filters() : List.of(),
                membership == null ? null : membership.common(),
                meter);
    }

    boolean serves(IpAddress address) {
        return Lists.find(addresses, own -> own.contains(address)).isPresent();
    }

    /** Whether it has neither a decision nor a TFT. */
    boolean takesAnyFlow() {
        return !isAuthorized && filters.isEmpty();
    }

    List<Gate> gates(Direction direction) {
        return direction == Direction.UPLINK ? uplinkGates : downlinkGates;
    }

    private static List<Gate> gatesOf(List<Rule> rules, Direction direction, Meter meter) {
        return Lists.flatMap(
                rules,
                rule -> Lists.map(
                        Lists.without(rule.flow().filters(), filter -> filter.direction() != direction),
                        filter -> Gate.of(rule, filter, meter)));
    }
}
