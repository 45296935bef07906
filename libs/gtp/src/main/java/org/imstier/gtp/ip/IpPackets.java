package org.imstier.gtp.ip;

import org.imstier.common.data.OctetWriter;
import org.imstier.common.data.Octets;
import org.imstier.common.net.IpAddress;

/** Builds IP packets. */
public final class IpPackets {
    private static final int IPV4_HEADER_LENGTH = 20;

    /** The most, which is also what neighbour discovery requires (RFC 4861 6.1). */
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
        Octets covered = new OctetWriter()
                .put(addresses)
                .u16(protocol)
                .u16(payload.length())
                .put(payload)
                .toOctets();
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
            header = withChecksum(open, 10, open);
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
                .put(withChecksum(payload, checksumOffset, covered))
                .toOctets();
    }

    /** RFC 1071. It is never zero, which in UDP would mean none. */
    private static Octets withChecksum(Octets target, int offset, Octets covered) {
        long sum = 0;
        for (int i = 0; i < covered.length(); i++) {
            sum += (long) covered.at(i) << (i % 2 == 0 ? 8 : 0);
        }
        return new OctetWriter()
                .put(target.slice(0, offset))
                .u16(0xFFFF - (int) (sum % 0xFFFF))
                .put(target.slice(offset + 2, target.length()))
                .toOctets();
    }
}
