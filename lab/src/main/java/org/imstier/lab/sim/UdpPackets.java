package org.imstier.lab.sim;

import java.util.concurrent.atomic.AtomicInteger;
import org.imstier.common.data.OctetWriter;
import org.imstier.common.data.Octets;
import org.imstier.common.net.IpAddress;
import org.imstier.policy.media.FlowDescription;

/** Builds the IPv4 packets that simulated UEs send through their contexts. */
final class UdpPackets {
    private static final int IP_HEADER_LENGTH = 20;
    private static final int UDP_HEADER_LENGTH = 8;
    private static final int SOURCE_PORT = 40_000;
    private static final int TTL = 64;
    private static final AtomicInteger COUNT = new AtomicInteger();

    private UdpPackets() {}

    /** Each packet has its own number, so that it can be recognized where it arrives. */
    static Octets build(IpAddress source, IpAddress destination, int port) {
        Octets payload = Octets.utf8("packet " + COUNT.incrementAndGet());
        int udpLength = UDP_HEADER_LENGTH + payload.length();
        int checksum = checksum(header(source, destination, udpLength, 0));
        return new OctetWriter()
                .put(header(source, destination, udpLength, checksum))
                .u16(SOURCE_PORT)
                .u16(port)
                .u16(udpLength)
                .u16(0) // No UDP checksum (RFC 768).
                .put(payload)
                .toOctets();
    }

    private static Octets header(IpAddress source, IpAddress destination, int payloadLength, int checksum) {
        return new OctetWriter()
                .u16(0x4500)
                .u16(IP_HEADER_LENGTH + payloadLength)
                .u32(0)
                .u8(TTL)
                .u8(FlowDescription.UDP)
                .u16(checksum)
                .put(source.octets())
                .put(destination.octets())
                .toOctets();
    }

    /** RFC 1071. */
    private static int checksum(Octets header) {
        int sum = 0;
        for (int i = 0; i < header.length(); i += 2) {
            sum += (header.at(i) << 8) | header.at(i + 1);
        }
        return ~(sum % 0xFFFF) & 0xFFFF;
    }
}
