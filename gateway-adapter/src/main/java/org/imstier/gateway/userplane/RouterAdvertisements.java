package org.imstier.gateway.userplane;

import java.time.Duration;
import org.imstier.common.data.OctetWriter;
import org.imstier.common.data.Octets;
import org.imstier.common.id.UeAddress;
import org.imstier.common.net.IpAddress;
import org.imstier.common.net.IpPrefix;
import org.imstier.gtp.ip.IpPacket;
import org.imstier.gtp.ip.IpPackets;

/** Tells a UE its IPv6 prefix (RFC 4861 4.2, TS 29.061 11.2.1.3). */
final class RouterAdvertisements {
    /** MaxRtrAdvInterval of TS 29.061 11.2.1.3.4. */
    static final Duration INTERVAL = Duration.ofHours(6);

    private static final IpAddress ROUTER = IpAddress.of("fe80::1");
    private static final IpAddress ALL_NODES = IpAddress.of("ff02::1");
    private static final int ICMPV6 = 58;
    private static final int SOLICITATION = 133;
    private static final int ADVERTISEMENT = 134;
    private static final int CHECKSUM_OFFSET = 2;
    private static final int HOP_LIMIT = 64;
    private static final int PREFIX_INFORMATION = 3;
    private static final int AUTONOMOUS = 0x40;
    private static final long FOR_EVER = 0xFFFF_FFFFL;

    private RouterAdvertisements() {}

    static boolean isSolicitation(IpPacket packet, Octets octets) {
        return packet.protocol() == ICMPV6
                && packet.fragment() == null
                && packet.payloadOffset() < octets.length()
                && octets.at(packet.payloadOffset()) == SOLICITATION;
    }

    /** Builds an advertisement. On a shared tunnel it is unicast, so that the RNC can find the UE's bearer. */
    static Octets of(IpAddress ue, boolean shared) {
        IpPrefix prefix = UeAddress.of(ue).prefix();
        Octets message = new OctetWriter()
                .u8(ADVERTISEMENT)
                .u8(0)
                .u16(0)
                .u8(HOP_LIMIT)
                .u8(0)
                .u16((int) INTERVAL.multipliedBy(3).toSeconds())
                .u32(0)
                .u32(0)
                .u8(PREFIX_INFORMATION)
                .u8(4)
                .u8(prefix.length())
                .u8(AUTONOMOUS)
                .u32(FOR_EVER)
                .u32(FOR_EVER)
                .u32(0)
                .put(prefix.address().octets())
                .toOctets();
        return IpPackets.build(ROUTER, shared ? ue : ALL_NODES, 0, ICMPV6, message, CHECKSUM_OFFSET);
    }
}
