package org.imstier.gateway.userplane;

import static java.util.Objects.requireNonNullElse;

import org.imstier.common.data.Octets;
import org.imstier.common.id.Apn;
import org.imstier.gtp.codec.Teid;
import org.imstier.gtp.ip.IpPacket;
import org.jspecify.annotations.Nullable;

/**
 * All that the classification of a packet depends on, apart from its UE's connection. It is kept in numbers, so that
 * comparing two keys follows no reference.
 */
final class FlowKey {
    private static final long MIX = 0x9E37_79B9_7F4A_7C15L;

    private final String apn;
    private final long sourceHigh;
    private final long sourceLow;
    private final long destinationHigh;
    private final long destinationLow;
    private final long tunnelAndPorts;
    private final long otherFields;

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
        this.otherFields = ((long) packet.flowLabel() << 24)
                | (packet.trafficClass() << 16)
                | (packet.protocol() << 8)
                | (ipv4 ? 4 : 6);
    }

    /** Null for a fragment, whose ports may be unknown. */
    static @Nullable FlowKey uplink(Teid tunnel, IpPacket packet) {
        return packet.fragment() == null ? new FlowKey("", tunnel.value(), packet) : null;
    }

    /** Null for a fragment. */
    static @Nullable FlowKey downlink(Apn apn, IpPacket packet) {
        return packet.fragment() == null ? new FlowKey(apn.name(), 0, packet) : null;
    }

    @Override
    public boolean equals(@Nullable Object other) {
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
    public int hashCode() {
        long hash = (sourceHigh * MIX + sourceLow) * MIX + destinationHigh;
        hash = ((hash * MIX + destinationLow) * MIX + tunnelAndPorts) * MIX + otherFields + apn.hashCode();
        return (int) (((hash ^ (hash >>> 32)) * MIX) >>> 32);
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
