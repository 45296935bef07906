package org.imstier.ipsec.socket;

import io.netty.channel.EventLoop;
import java.io.IOException;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.data.Octets;
import org.imstier.common.net.IpAddress;
import org.imstier.ipsec.esp.Segments;
import org.imstier.sip.message.MalformedMessageException;
import org.imstier.sip.message.SipMessage;
import org.imstier.sip.message.Transport;
import org.imstier.sip.transport.Hop;
import org.imstier.sip.transport.LocalEnd;
import org.imstier.sip.transport.LocalEnds;
import org.imstier.sip.transport.Receiver;
import org.imstier.sip.transport.SipTransport;
import org.imstier.sip.transport.TransportAddress;

/**
 * Lets the kernel's TCP serve connections whose segments travel in ESP.
 *
 * <pre>
 * UE == ESP == Line -- raw socket -- 127.x.y.2:PORT --- loopback --- 127.x.y.1 -- SIP transport
 * </pre>
 *
 * Each line has a {@link SilentPort} at the first of these addresses, which stands for the UE. The raw socket sends in
 * its name, and sees what the kernel sends to it. Apart from opening and closing, all of it runs on the event loop.
 */
public final class TcpRelay implements AutoCloseable {
    /** Time for a reset to reach the UE before its port is given up. */
    private static final Duration CLOSING_TIME = Duration.ofSeconds(1);

    private final IpAddress standIn;
    private final TransportAddress listener;
    private final RawSocket raw;
    private final SipTransport transport;
    private final Scheduler scheduler;
    private final Map<Integer, Line> lines = new ConcurrentHashMap<>();

    /** What is at the far end of a line. */
    public interface Peer {
        /** Sends a TCP segment to the peer, after setting its ports and its checksum. */
        void transmit(Octets segment);

        void onMessage(SipMessage message);

        void onMalformed(MalformedMessageException fault);

        void onClosed();
    }

    private TcpRelay(IpAddress standIn, TransportAddress listener, EventLoop loop) throws IOException {
        this.standIn = standIn;
        this.listener = listener;
        this.raw = RawSocket.open(standIn, Segments.TCP);
        this.transport = new SipTransport(new LocalEnds(List.of(LocalEnd.at(listener))), null, loop);
        this.scheduler = new Scheduler(loop);
    }

    /** The addresses are drawn at random, so that several processes can share a host. */
    public static TcpRelay open(EventLoop loop) throws IOException {
        SecureRandom random = new SecureRandom();
        String network = "127." + random.nextInt(128, 255) + "." + random.nextInt(256) + ".";
        IpAddress own = IpAddress.of(network + 1);
        try (SilentPort free = SilentPort.at(own)) {
            return new TcpRelay(IpAddress.of(network + 2), new TransportAddress(Transport.TCP, own, free.port()), loop);
        } catch (LinkageError e) {
            throw new IOException("the C library cannot be called: " + e.getMessage(), e);
        }
    }

    public void start() {
        raw.start(scheduler, (sender, segment) -> {
            if (sender.equals(listener.address()) && Segments.isWellFormed(Segments.TCP, segment)) {
                Optional.ofNullable(lines.get(Segments.destinationPort(segment)))
                        .ifPresent(line -> line.fromKernel(segment));
            }
        });
        transport.listen(new Receiver() {
            @Override
            public void onMessage(SipMessage message, TransportAddress source) {
                peerAt(source).ifPresent(peer -> peer.onMessage(message));
            }

            @Override
            public void onMalformed(MalformedMessageException fault, TransportAddress source) {
                peerAt(source).ifPresent(peer -> peer.onMalformed(fault));
            }

            @Override
            public void onConnectionClosed(TransportAddress source) {
                peerAt(source).ifPresent(Peer::onClosed);
            }
        });
    }

    /** @param incoming whether it is the peer that opens the line's connections */
    public Line newLine(boolean incoming, Peer peer) throws IOException {
        Line line = new Line(SilentPort.at(standIn), incoming, peer);
        lines.put(line.port.port(), line);
        return line;
    }

    @Override
    public void close() {
        transport.close();
        raw.close();
    }

    /** Empty for another program of this host that has found the listener. */
    private Optional<Peer> peerAt(TransportAddress source) {
        return Optional.ofNullable(source.address().equals(standIn) ? lines.get(source.port()) : null)
                .map(line -> line.peer);
    }

    /** One pair of protected ports, and the one connection at a time that it can have. */
    public final class Line {
        private final SilentPort port;
        private final boolean incoming;
        private final Peer peer;
        private final TransportAddress address;

        /** The port of the kernel's socket. Until we have connected, the kernel answers there with a reset. */
        private int kernelPort;

        private Line(SilentPort port, boolean incoming, Peer peer) {
            this.port = port;
            this.incoming = incoming;
            this.peer = peer;
            this.address = new TransportAddress(Transport.TCP, standIn, port.port());
            this.kernelPort = incoming ? listener.port() : 0;
        }

        public boolean isConnected() {
            return transport.mayBeConnected(address);
        }

        /** A line that is not incoming connects if it has to. */
        public CompletableFuture<Void> send(SipMessage message) {
            return transport.send(message, incoming ? Hop.flow(address) : Hop.server(address));
        }

        /** Takes a segment from the peer. If the kernel has no room for it, the peer sends it again. */
        public void receive(Octets segment) {
            raw.send(
                    Segments.addressed(Segments.TCP, segment, standIn, port.port(), listener.address(), kernelPort),
                    listener.address());
        }

        public void close() {
            transport.reset(address);
            scheduler.after(CLOSING_TIME, () -> {
                transport.reset(address);
                lines.remove(port.port());
                port.close();
            });
        }

        /** The socket of a former connection may still be sending its last segments. */
        private void fromKernel(Octets segment) {
            if (!incoming && TcpSegments.isSyn(segment)) {
                kernelPort = Segments.sourcePort(segment);
            }
            if (Segments.sourcePort(segment) == kernelPort) {
                TcpSegments.fitted(segment).forEach(peer::transmit);
            }
        }
    }
}
