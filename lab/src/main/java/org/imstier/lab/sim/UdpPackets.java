package org.imstier.lab.sim;

import com.google.common.base.Strings;
import java.util.concurrent.atomic.AtomicInteger;
import org.imstier.common.data.OctetWriter;
import org.imstier.common.data.Octets;
import org.imstier.common.net.IpAddress;
import org.imstier.gtp.ip.IpPackets;
import org.imstier.policy.media.FlowDescription;

/** Builds the packets that simulated UEs send through their contexts. */
public final class UdpPackets {
    private static final int UDP_HEADER_LENGTH = 8;
    private static final int CHECKSUM_OFFSET = 6;
    private static final int SOURCE_PORT = 40_000;
    private static final AtomicInteger COUNT = new AtomicInteger();

    private UdpPackets() {}

    /** Each packet has its own number, so that it can be recognized where it arrives. */
    public static Octets build(IpAddress source, IpAddress destination, int port, int dscp, int payloadLength) {
        Octets payload = Octets.utf8(Strings.padEnd("packet " + COUNT.incrementAndGet(), payloadLength, ' '));
        Octets datagram = new OctetWriter()
                .u16(SOURCE_PORT)
                .u16(port)
                .u16(UDP_HEADER_LENGTH + payload.length())
                .u16(0)
                .put(payload)
                .toOctets();
        return IpPackets.build(source, destination, dscp << 2, FlowDescription.UDP, datagram, CHECKSUM_OFFSET);
    }
}
