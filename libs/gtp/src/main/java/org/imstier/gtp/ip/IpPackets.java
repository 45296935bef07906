package org.imstier.gtp.ip;

import org.imstier.common.data.OctetWriter;
import org.imstier.common.data.Octets;
import org.imstier.common.net.InternetChecksum;
import org.imstier.common.net.IpAddress;

/** Builds IP packets. */
public final class IpPackets {
    private static final int IPV4_HEADER_LENGTH = 20;

    /** The maximum hop limit, which neighbour discovery requires (RFC 4861 6.1). */
    private static final int HOP_LIMIT = 255;

    private IpPackets() {}

    /**
     * @param payload of a protocol whose checksum covers the pseudo-header, with that checksum zero
     * @param checksumOffset where in the payload it goes
     */
    public static Octets build(
            IpAddress source,
            IpAddress destination,
            int trafficClass,
            int protocol,
            Octets payload,
            int checksumOffset) {
        Octets addresses =
                new OctetWriter().put(source.octets()).put(destination.octets()).toOctets();
        int checksum = InternetChecksum.ofSegment(source, destination, protocol, payload.toByteArray());
        Octets header;
        if (source.isV4()) {
            Octets open = new OctetWriter()
                    .u8(0x45)
                    .u8(trafficClass)
                    .u16(IPV4_HEADER_LENGTH + payload.length())
                    .u32(0)
                    .u8(HOP_LIMIT)
                    .u8(protocol)
                    .u16(0)
                    .put(addresses)
                    .toOctets();
            header = withChecksum(open, 10, InternetChecksum.ofHeader(open.toByteArray()));
        } else {
            header = new OctetWriter()
                    .u32((6L << 28) | ((long) trafficClass << 20))
                    .u16(payload.length())
                    .u8(protocol)
                    .u8(HOP_LIMIT)
                    .put(addresses)
                    .toOctets();
        }
        return new OctetWriter()
                .put(header)
                .put(withChecksum(payload, checksumOffset, checksum))
                .toOctets();
    }

    private static Octets withChecksum(Octets target, int offset, int checksum) {
        return new OctetWriter()
                .put(target.slice(0, offset))
                .u16(checksum)
                .put(target.slice(offset + 2, target.length()))
                .toOctets();
    }
}
