package org.imstier.gtp.ip;

import java.util.Objects;
import java.util.stream.IntStream;
import org.imstier.common.data.Octets;
import org.imstier.common.id.UeAddress;
import org.imstier.common.net.IpAddress;
import org.imstier.common.net.IpPrefix;
import org.imstier.gtp.tft.PacketFilter;
import org.jspecify.annotations.Nullable;

/** Whether a downlink packet is one that a packet filter describes (TS 23.060 15.3.2). */
public final class FilterMatch {
    private FilterMatch() {}

    /** A filter from before Release 7 has no direction, and is for the downlink. */
    public static boolean downlink(PacketFilter filter, IpPacket packet) {
        return filter.direction() != PacketFilter.UPLINK
                && filter.components().stream().allMatch(component -> matches(component, packet));
    }

    private static boolean matches(PacketFilter.Component component, IpPacket packet) {
        IpPacket.Transport transport = packet.transport();
        return switch (component.kind()) {
            case IPV4_REMOTE_ADDRESS, IPV6_REMOTE_ADDRESS -> matchesMask(component.value(), packet.source());
            case IPV4_LOCAL_ADDRESS -> matchesMask(component.value(), packet.destination());
            case IPV6_REMOTE_PREFIX -> prefixOf(component).contains(packet.source());
            case IPV6_LOCAL_PREFIX -> prefixOf(component).contains(packet.destination());
            case PROTOCOL -> component.number(0, 1) == packet.protocol();
            case MEMBER_ADDRESS ->
                component.asMemberAddress().isUnspecified()
                        || UeAddress.of(component.asMemberAddress()).prefix().contains(packet.destination());
            case LOCAL_PORT, LOCAL_PORT_RANGE -> isWithin(component, transport.destinationPort());
            case REMOTE_PORT, REMOTE_PORT_RANGE -> isWithin(component, transport.sourcePort());
            case SECURITY_PARAMETER_INDEX -> Objects.equals(transport.spi(), component.number(0, 4));
            case TYPE_OF_SERVICE -> ((component.number(0, 1) ^ packet.trafficClass()) & component.number(1, 1)) == 0;
            case FLOW_LABEL -> !packet.source().isV4() && (component.number(0, 3) & 0xF_FFFF) == packet.flowLabel();
            case DESTINATION_MAC, SOURCE_MAC, C_TAG_VID, S_TAG_VID, C_TAG_PRIORITY, S_TAG_PRIORITY, ETHERTYPE -> false;
        };
    }

    /** The mask need not be that of a prefix. */
    private static boolean matchesMask(Octets addressAndMask, IpAddress address) {
        Octets octets = address.octets();
        int length = octets.length();
        return addressAndMask.length() == 2 * length
                && IntStream.range(0, length)
                        .allMatch(i -> ((addressAndMask.at(i) ^ octets.at(i)) & addressAndMask.at(length + i)) == 0);
    }

    private static IpPrefix prefixOf(PacketFilter.Component component) {
        return new IpPrefix(
                new IpAddress(component.value().slice(0, 16)),
                Math.min(128, component.value().at(16)));
    }

    /** A single port is a range whose ends are the same two octets. */
    private static boolean isWithin(PacketFilter.Component component, @Nullable Integer port) {
        return port != null
                && port >= component.number(0, 2)
                && port <= component.number(component.value().length() - 2, 2);
    }
}
