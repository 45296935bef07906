package org.imstier.lab.load;

import static java.util.concurrent.CompletableFuture.failedFuture;

import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.data.OctetWriter;
import org.imstier.common.data.Octets;
import org.imstier.common.net.IpAddress;
import org.imstier.gtp.codec.GtpPacket;
import org.imstier.gtp.ip.IpPackets;
import org.imstier.policy.media.Direction;
import org.imstier.policy.media.FlowDescription;

/** Packets of 200 octets through a GGSN's TUN device, spread over its contexts, in one direction at a time. */
public final class PacketStream implements AutoCloseable {
    /** The UDP port at both ends. */
    public static final int PORT = 9_000;

    private static final int PAYLOAD = 172;

    private static final int BUFFER = 4 << 20;
    private static final int BURST = 20;

    private final DatagramChannel tunnel = open(GtpLoad.ADDRESS.withPort(GtpPacket.USER_PORT));
    private final DatagramChannel server;
    private final List<GtpLoad.Attached> ues;
    private final List<byte[]> uplink;
    private final ByteBuffer sink = ByteBuffer.allocateDirect(2_048);

    /** @param device the address of the TUN device, where the packets' far end is */
    public PacketStream(IpAddress device, List<GtpLoad.Attached> ues) throws IOException {
        this.server = open(device.withPort(PORT));
        this.ues = ues;
        Octets udp = new OctetWriter()
                .u16(PORT)
                .u16(PORT)
                .u16(8 + PAYLOAD)
                .zeros(2 + PAYLOAD)
                .toOctets();
        this.uplink = ues.stream()
                .map(ue -> GtpPacket.encodeUserData(
                                ue.user().teid(), IpPackets.build(ue.address(), device, 0, FlowDescription.UDP, udp, 6))
                        .toByteArray())
                .toList();
    }

    /** @return how many have arrived */
    public int send(Direction direction, int perSecond, Duration time) {
        boolean up = direction == Direction.UPLINK;
        byte[] payload = new byte[PAYLOAD];
        AtomicInteger arrived = new AtomicInteger();
        Load.at(perSecond / BURST, time, (burst, answered) -> {
                    try {
                        for (int i = 0; i < BURST; i++) {
                            int turn = (burst * BURST + i) % ues.size();
                            GtpLoad.Attached ue = ues.get(turn);
                            (up ? tunnel : server)
                                    .send(
                                            ByteBuffer.wrap(up ? uplink.get(turn) : payload),
                                            up
                                                    ? ue.user().address().withPort(GtpPacket.USER_PORT)
                                                    : ue.address().withPort(PORT));
                        }
                    } catch (IOException e) {
                        return failedFuture(e);
                    }
                    arrived.addAndGet(drain(up ? server : tunnel));
                    return Futures.done();
                })
                .required();
        Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(200));
        return arrived.addAndGet(drain(up ? server : tunnel));
    }

    @Override
    public void close() throws IOException {
        tunnel.close();
        server.close();
    }

    private int drain(DatagramChannel channel) {
        try {
            int count = 0;
            while (channel.receive(sink.clear()) != null) {
                count++;
            }
            return count;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static DatagramChannel open(InetSocketAddress local) throws IOException {
        DatagramChannel channel = DatagramChannel.open(StandardProtocolFamily.INET)
                .setOption(StandardSocketOptions.SO_RCVBUF, BUFFER)
                .bind(local);
        channel.configureBlocking(false);
        return channel;
    }
}
