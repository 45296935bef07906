package org.imstier.gtp.ip;

import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.Set;
import org.imstier.common.data.OctetReader;
import org.imstier.common.data.Octets;
import org.imstier.common.net.IpAddress;
import org.imstier.gtp.tft.FilterRules;
import org.jspecify.annotations.Nullable;

/**
 * The fields of an IPv4 or IPv6 packet that filters look at.
 *
 * @param protocol that after any IPv6 extension headers
 * @param trafficClass the octet of the DSCP and the ECN bits
 * @param flowLabel 0 in IPv4
 * @param payloadOffset where the protocol's own header begins
 * @param fragment null for a whole packet
 */
public record IpPacket(
        IpAddress source,
        IpAddress destination,
        int protocol,
        int trafficClass,
        int flowLabel,
        int payloadOffset,
        Transport transport,
        @Nullable Fragment fragment) {
    private static final int IPV4_HEADER_LENGTH = 20;
    private static final int IPV6_HEADER_LENGTH = 40;
    private static final int IPV6_FRAGMENT = 44;

    /** Hop-by-hop options, routing, and destination options (RFC 8200 4). */
    private static final Set<Integer> IPV6_EXTENSIONS = Set.of(0, 43, 60);

    /** What the protocol's header has. All is null in a fragment that is not the first. */
    public record Transport(
            @Nullable Integer sourcePort,
            @Nullable Integer destinationPort,
            @Nullable Long spi) {
        static final Transport UNKNOWN = new Transport(null, null, null);
    }

    /** One part of a packet. */
    public record Fragment(long identification, boolean first) {}

    /** Empty if the octets are not a whole IP packet. */
    public static Optional<IpPacket> decode(Octets packet) {
        try {
            int version = packet.isEmpty() ? 0 : packet.at(0) >> 4;
            OctetReader in = new OctetReader(packet, NoSuchElementException::new);
            return Optional.ofNullable(
                    version == 4 ? readIpv4(in, packet.length()) : version == 6 ? readIpv6(in) : null);
        } catch (NoSuchElementException cutShort) {
            return Optional.empty();
        }
    }

    /** A later fragment, with what its first one had. */
    public IpPacket with(Transport known) {
        return new IpPacket(source, destination, protocol, trafficClass, flowLabel, payloadOffset, known, fragment);
    }

    private static @Nullable IpPacket readIpv4(OctetReader in, int length) {
        int headerLength = 4 * (in.u8() & 0x0F);
        int trafficClass = in.u8();
        if (in.u16() > length) {
            return null;
        }
        int identification = in.u16();
        int position = in.u16() & 0x3FFF;
        in.skip(1);
        int protocol = in.u8();
        in.skip(2);
        IpAddress source = new IpAddress(in.take(4));
        IpAddress destination = new IpAddress(in.take(4));
        in.skip(headerLength - IPV4_HEADER_LENGTH);
        Fragment fragment = position == 0 ? null : new Fragment(identification, (position & 0x1FFF) == 0);
        return new IpPacket(
                source,
                destination,
                protocol,
                trafficClass,
                0,
                headerLength,
                readTransport(in, protocol, fragment),
                fragment);
    }

    private static @Nullable IpPacket readIpv6(OctetReader in) {
        long first = in.u32();
        int payloadLength = in.u16();
        int next = in.u8();
        in.skip(1);
        IpAddress source = new IpAddress(in.take(16));
        IpAddress destination = new IpAddress(in.take(16));
        if (payloadLength > in.remaining()) {
            return null;
        }
        Fragment fragment = null;
        while ((fragment == null || fragment.first()) && (next == IPV6_FRAGMENT || IPV6_EXTENSIONS.contains(next))) {
            boolean isFragment = next == IPV6_FRAGMENT;
            next = in.u8();
            int length = in.u8();
            if (isFragment) {
                boolean isFirst = in.u16() >> 3 == 0;
                fragment = new Fragment(in.u32(), isFirst);
            } else {
                in.skip(8 * length + 6);
            }
        }
        int offset = Math.max(IPV6_HEADER_LENGTH, in.position());
        return new IpPacket(
                source,
                destination,
                next,
                (int) (first >> 20) & 0xFF,
                (int) first & 0xF_FFFF,
                offset,
                readTransport(in, next, fragment),
                fragment);
    }

    private static Transport readTransport(OctetReader in, int protocol, @Nullable Fragment fragment) {
        if (fragment != null && !fragment.first()) {
            return Transport.UNKNOWN;
        }
        if (FilterRules.PROTOCOLS_WITH_PORTS.contains(protocol)) {
            return new Transport(in.u16(), in.u16(), null);
        }
        if (protocol == FilterRules.AH) {
            in.skip(4);
        }
        return protocol == FilterRules.ESP || protocol == FilterRules.AH
                ? new Transport(null, null, in.u32())
                : Transport.UNKNOWN;
    }
}
