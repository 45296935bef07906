package org.imstier.gateway.userplane;

import java.util.Optional;
import org.imstier.common.data.Octets;
import org.imstier.common.net.IpAddress;
import org.imstier.policy.media.FlowDescription;
import org.jspecify.annotations.Nullable;

/**
 * The fields of an IPv4 packet that filters look at.
 *
 * @param sourcePort null, like the other port, unless this is the first fragment of UDP or TCP
 */
record IpPacket(
        IpAddress source,
        IpAddress destination,
        int protocol,
        @Nullable Integer sourcePort,
        @Nullable Integer destinationPort) {
    private static final int MIN_HEADER_LENGTH = 20;

    /** Empty if the octets are not an IPv4 packet. */
    static Optional<IpPacket> decode(Octets packet) {
        int headerLength = packet.isEmpty() ? 0 : 4 * (packet.at(0) & 0x0F);
        if (headerLength < MIN_HEADER_LENGTH || headerLength > packet.length() || packet.at(0) >> 4 != 4) {
            return Optional.empty();
        }
        int protocol = packet.at(9);
        boolean firstFragment = (u16(packet, 6) & 0x1FFF) == 0;
        boolean hasPorts = firstFragment
                && (protocol == FlowDescription.UDP || protocol == FlowDescription.TCP)
                && packet.length() >= headerLength + 4;
        return Optional.of(new IpPacket(
                new IpAddress(packet.slice(12, 16)),
                new IpAddress(packet.slice(16, 20)),
                protocol,
                hasPorts ? u16(packet, headerLength) : null,
                hasPorts ? u16(packet, headerLength + 2) : null));
    }

    boolean matches(FlowDescription filter) {
        return (filter.protocol() == null || filter.protocol() == protocol)
                && filter.source().matches(source, sourcePort)
                && filter.destination().matches(destination, destinationPort);
    }

    private static int u16(Octets packet, int offset) {
        return (packet.at(offset) << 8) | packet.at(offset + 1);
    }
}
