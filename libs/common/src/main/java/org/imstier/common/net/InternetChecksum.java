package org.imstier.common.net;

/**
 * The checksum of RFC 1071, over octets whose own checksum field is zero. It is never zero, which in UDP means none.
 */
public final class InternetChecksum {
    private InternetChecksum() {}

    public static int ofHeader(byte[] header) {
        return complement(sum(header));
    }

    /** For a protocol whose checksum covers the pseudo-header, as those of UDP, TCP and ICMPv6 do. */
    public static int ofSegment(IpAddress source, IpAddress destination, int protocol, byte[] segment) {
        return complement(sum(source.octets().toByteArray())
                + sum(destination.octets().toByteArray())
                + protocol
                + segment.length
                + sum(segment));
    }

    private static int complement(long sum) {
        return 0xFFFF - (int) (sum % 0xFFFF);
    }

    private static long sum(byte[] octets) {
        long sum = 0;
        for (int i = 0; i < octets.length; i++) {
            sum += (long) (octets[i] & 0xFF) << (i % 2 == 0 ? 8 : 0);
        }
        return sum;
    }
}
