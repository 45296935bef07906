package org.imstier.ipsec.esp;

import com.google.common.primitives.Ints;
import java.nio.ByteBuffer;
import org.imstier.common.data.OctetWriter;
import org.imstier.common.data.Octets;
import org.imstier.common.net.InternetChecksum;
import org.imstier.common.net.IpAddress;

/** The UDP and TCP segments inside ESP. Both begin with the source port and the destination port. */
public final class Segments {
    public static final int TCP = 6;
    public static final int UDP = 17;
    public static final int UDP_HEADER_LENGTH = 8;

    private static final int TCP_HEADER_LENGTH = 20;
    private static final int UDP_CHECKSUM = 6;
    private static final int TCP_CHECKSUM = 16;

    private Segments() {}

    /** Whether it is UDP or TCP, and has a whole header. */
    public static boolean isWellFormed(int protocol, Octets segment) {
        return (protocol == UDP && segment.length() >= UDP_HEADER_LENGTH)
                || (protocol == TCP && segment.length() >= TCP_HEADER_LENGTH);
    }

    public static int sourcePort(Octets segment) {
        return (segment.at(0) << 8) | segment.at(1);
    }

    public static int destinationPort(Octets segment) {
        return (segment.at(2) << 8) | segment.at(3);
    }

    /** A UDP datagram without ports or checksum, which {@link #addressed} then sets. */
    public static Octets datagram(Octets data) {
        return new OctetWriter(UDP_HEADER_LENGTH + data.length())
                .u32(0)
                .u16(UDP_HEADER_LENGTH + data.length())
                .u16(0)
                .put(data)
                .toOctets();
    }

    /** A UDP datagram's data, by its own length field, since padding may follow (RFC 4303 2.7). */
    public static Octets dataOf(Octets datagram) {
        return datagram.slice(
                UDP_HEADER_LENGTH,
                Ints.constrainToRange((datagram.at(4) << 8) | datagram.at(5), UDP_HEADER_LENGTH, datagram.length()));
    }

    /** The segment with these ports, and with the checksum that it has between these addresses (RFC 1071). */
    public static Octets addressed(
            int protocol, Octets segment, IpAddress from, int fromPort, IpAddress to, int toPort) {
        int checksumAt = protocol == UDP ? UDP_CHECKSUM : TCP_CHECKSUM;
        ByteBuffer out = ByteBuffer.wrap(segment.toByteArray())
                .putShort(0, (short) fromPort)
                .putShort(2, (short) toPort)
                .putShort(checksumAt, (short) 0);
        int checksum = InternetChecksum.ofSegment(from, to, protocol, out.array());
        return Octets.owning(out.putShort(checksumAt, (short) checksum).array());
    }
}
