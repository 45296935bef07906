package org.imstier.gateway.userplane;

import static java.util.Objects.requireNonNullElse;

import java.nio.ByteBuffer;
import org.imstier.common.data.Octets;
import org.imstier.common.id.Apn;
import org.imstier.gtp.codec.Teid;
import org.imstier.gtp.ip.IpPacket;
import org.imstier.policy.media.FlowDescription;
import org.jspecify.annotations.Nullable;

/**
 * All that the classification of a packet depends on, apart from its UE's connection. It is kept in numbers, so that
 * comparing two keys follows no reference.
 */
sealed class FlowKey permits FlowCache.Entry {
    private static final long MIX = 0x9E37_79B9_7F4A_7C15L;
    private static final int IPV4_HEADER = 20;
    private static final int IPV6_HEADER = 40;
    private static final int IPV4_WITHOUT_OPTIONS = 0x45;
    private static final int MORE_FRAGMENTS_AND_OFFSET = 0x3FFF;
    private static final int PORTS = 4;
    private static final int TCP = 6;

    private final String apn;
    private final long sourceHigh;
    private final long sourceLow;
    private final long destinationHigh;
    private final long destinationLow;
    private final long tunnelAndPorts;
    private final long otherFields;

    FlowKey(FlowKey same) {
        this(
                same.apn,
                same.sourceHigh,
                same.sourceLow,
                same.destinationHigh,
                same.destinationLow,
                same.tunnelAndPorts,
                same.otherFields);
    }

    private FlowKey(
            String apn,
            long sourceHigh,
            long sourceLow,
            long destinationHigh,
            long destinationLow,
            long tunnelAndPorts,
            long otherFields) {
        this.apn = apn;
        this.sourceHigh = sourceHigh;
        this.sourceLow = sourceLow;
        this.destinationHigh = destinationHigh;
        this.destinationLow = destinationLow;
        this.tunnelAndPorts = tunnelAndPorts;
        this.otherFields = otherFields;
    }

    private FlowKey(String apn, long teid, IpPacket packet) {
        Octets source = packet.source().octets();
        Octets destination = packet.destination().octets();
        boolean ipv4 = packet.source().isV4();
        this.apn = apn;
        this.sourceHigh = ipv4 ? 0 : source.number(0, Long.BYTES);
        this.sourceLow = ipv4 ? source.number(0, Integer.BYTES) : source.number(Long.BYTES, Long.BYTES);
        this.destinationHigh = ipv4 ? 0 : destination.number(0, Long.BYTES);
        this.destinationLow = ipv4 ? destination.number(0, Integer.BYTES) : destination.number(Long.BYTES, Long.BYTES);
        this.tunnelAndPorts = (teid << 32) | portsOrSpi(packet.transport());
        this.otherFields = otherFields(ipv4 ? 4 : 6, packet.protocol(), packet.trafficClass(), packet.flowLabel());
    }

    /** Null for a fragment, whose ports may be unknown. */
    static @Nullable FlowKey uplink(Teid tunnel, IpPacket packet) {
        return packet.fragment() == null ? new FlowKey("", tunnel.value(), packet) : null;
    }

    /**
     * Reads the key of a packet where it lies, in a big-endian buffer (RFC 791 3.1, RFC 8200 3). Null unless it is a
     * whole TCP or UDP packet without options or extension headers.
     */
    static @Nullable FlowKey uplink(long teid, ByteBuffer buffer, int at, int length) {
        if (length < IPV4_HEADER + PORTS) {
            return null;
        }
        long first = buffer.getLong(at);
        if (first >>> 56 == IPV4_WITHOUT_OPTIONS) {
            int protocol = buffer.get(at + 9);
            if (((first >>> 32) & 0xFFFF) > length
                    || (first & MORE_FRAGMENTS_AND_OFFSET) != 0
                    || !isTcpOrUdp(protocol)) {
                return null;
            }
            long addresses = buffer.getLong(at + 12);
            return new FlowKey(
                    "",
                    0,
                    addresses >>> 32,
                    0,
                    addresses & 0xFFFF_FFFFL,
                    (teid << 32) | Integer.toUnsignedLong(buffer.getInt(at + IPV4_HEADER)),
                    otherFields(4, protocol, (int) (first >>> 48) & 0xFF, 0));
        }
        int nextHeader = (int) (first >>> 8) & 0xFF;
        if (first >>> 60 != 6
                || length < IPV6_HEADER + Math.max(PORTS, (first >>> 16) & 0xFFFF)
                || !isTcpOrUdp(nextHeader)) {
            return null;
        }
        return new FlowKey(
                "",
                buffer.getLong(at + 8),
                buffer.getLong(at + 16),
                buffer.getLong(at + 24),
                buffer.getLong(at + 32),
                (teid << 32) | Integer.toUnsignedLong(buffer.getInt(at + IPV6_HEADER)),
                otherFields(6, nextHeader, (int) (first >>> 52) & 0xFF, (int) (first >>> 32) & 0xF_FFFF));
    }

    /** Null for a fragment. */
    static @Nullable FlowKey downlink(Apn apn, IpPacket packet) {
        return packet.fragment() == null ? new FlowKey(apn.name(), 0, packet) : null;
    }

    @Override
    public final boolean equals(@Nullable Object other) {
        return other instanceof FlowKey that
                && tunnelAndPorts == that.tunnelAndPorts
                && sourceLow == that.sourceLow
                && destinationLow == that.destinationLow
                && sourceHigh == that.sourceHigh
                && destinationHigh == that.destinationHigh
                && otherFields == that.otherFields
                && apn.equals(that.apn);
    }

    @Override
    public final int hashCode() {
        long hash = (sourceHigh * MIX + sourceLow) * MIX + destinationHigh;
        hash = ((hash * MIX + destinationLow) * MIX + tunnelAndPorts) * MIX + otherFields + apn.hashCode();
        return (int) (((hash ^ (hash >>> 32)) * MIX) >>> 32);
    }

    private static boolean isTcpOrUdp(int protocol) {
        return protocol == FlowDescription.UDP || protocol == TCP;
    }

    private static long otherFields(int version, int protocol, int trafficClass, int flowLabel) {
        return ((long) flowLabel << 24) | (trafficClass << 16) | (protocol << 8) | version;
    }

    /** The protocol says which of the two a packet has. */
    private static long portsOrSpi(IpPacket.Transport transport) {
        Integer source = transport.sourcePort();
        Integer destination = transport.destinationPort();
        return source != null && destination != null
                ? ((long) source << 16) | destination
                : requireNonNullElse(transport.spi(), 0L);
    }
}
