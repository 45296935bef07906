package org.imstier.gateway;

import java.net.InetSocketAddress;
import org.imstier.common.data.OctetWriter;
import org.imstier.common.data.Octets;
import org.imstier.common.net.IpAddress;

/** Leases one address to whoever asks, for a minute. */
public final class FakeDhcpServer {
    public static final IpAddress LEASED = IpAddress.of("10.46.0.7");
    private static final int DISCOVER = 1;
    private static final int OFFER = 2;
    private static final int ACK = 5;
    private static final int NAK = 6;
    private static final int RELEASE = 7;

    final FakeSocket socket = new FakeSocket(this::answer);
    private boolean refusing;
    private int releases;

    public void refuse() {
        refusing = true;
    }

    public int releases() {
        return releases;
    }

    /** The layout is that of RFC 2131 2, and the gateway puts the message type first among the options. */
    private void answer(Octets request, InetSocketAddress server) {
        int type = request.at(242);
        if (type == RELEASE) {
            releases++;
            return;
        }
        int reply = type == DISCOVER ? OFFER : refusing ? NAK : ACK;
        socket.arrive(
                new OctetWriter()
                        .u8(2)
                        .zeros(3)
                        .put(request.slice(4, 8))
                        .zeros(8)
                        .put(LEASED.octets())
                        .zeros(216)
                        .u32(0x63825363L)
                        .put(Octets.of(53, 1, reply, 51, 4, 0, 0, 0, 60, 255))
                        .toOctets(),
                server);
    }
}
