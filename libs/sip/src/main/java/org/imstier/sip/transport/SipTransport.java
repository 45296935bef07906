package org.imstier.sip.transport;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.failedFuture;

import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.socket.nio.NioDatagramChannel;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import javax.net.ssl.SSLContext;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.net.DatagramBuffer;
import org.imstier.sip.message.SipMessage;
import org.imstier.sip.message.Transport;
import org.jspecify.annotations.Nullable;

/** The sockets of one node. Apart from {@link #listen} and {@link #close}, it is used only on its event loop. */
public final class SipTransport implements Sender, AutoCloseable {
    private static final int UDP_BUFFER_SIZE = 4 << 20;
    /** A busy loop must still read the responses that have come, or it retransmits requests that were answered. */
    private static final int DATAGRAMS_PER_TURN = 512;

    private final LocalEnds ends;
    private final EventLoop loop;
    private final ConnectionTable connections;
    private final @Nullable ProtectedTransport ipsec;
    private final Map<LocalEnd, Channel> listeners = new ConcurrentHashMap<>();

    /** @param tls our certificate and those that we trust; null if no end uses TLS */
    public SipTransport(LocalEnds ends, @Nullable SSLContext tls, EventLoop loop) {
        this(ends, tls, null, loop);
    }

    /** @param ipsec serves the ends that are protected; null if none is */
    public SipTransport(LocalEnds ends, @Nullable SSLContext tls, @Nullable ProtectedTransport ipsec, EventLoop loop) {
        this.ipsec = ipsec;
        checkArgument(tls != null || !ends.has(Transport.TLS), "TLS needs a certificate");
        this.ends = ends;
        this.loop = loop;
        this.connections = new ConnectionTable(tls, loop);
    }

    public void listen(Receiver receiver) {
        connections.reportTo(receiver);
        if (ipsec != null) {
            ipsec.listen(receiver);
        }
        for (LocalEnd end :
                ends.all().stream().filter(each -> !each.bound().isProtected()).toList()) {
            TransportAddress bound = end.bound();
            ChannelFuture listening = (bound.transport().isReliable()
                            ? connections.listen(bound)
                            : listenForDatagrams(bound, receiver))
                    .awaitUninterruptibly();
            if (!listening.isSuccess()) {
                throw new IllegalStateException(
                        "cannot listen for SIP on " + bound + ": " + Futures.describe(listening.cause()));
            }
            listeners.put(end, listening.channel());
        }
    }

    @Override
    public CompletableFuture<Void> send(SipMessage message, Hop hop) {
        return send(message, message.encode(), hop);
    }

    @Override
    public CompletableFuture<Void> send(SipMessage message, byte[] encoded, Hop hop) {
        TransportAddress peer = hop.address();
        if (ipsec != null && peer.isProtected()) {
            return ipsec.send(message, encoded, hop);
        }
        LocalEnd end = ends.toward(peer).filter(listeners::containsKey).orElse(null);
        if (end == null) {
            return failedFuture(new IOException("we have no socket of that transport and address family"));
        }
        if (peer.transport().isReliable()) {
            return connections.send(encoded, hop, end);
        }
        return Writes.send(
                requireNonNull(listeners.get(end)), new DatagramPacket(Unpooled.wrappedBuffer(encoded), peer.socket()));
    }

    @Override
    public boolean mayBeConnected(TransportAddress peer) {
        return (ipsec != null && peer.isProtected()) ? ipsec.mayBeConnected(peer) : connections.has(peer);
    }

    @Override
    public void onUnprotectedResponse(TransportAddress source) {
        if (ipsec != null) {
            ipsec.onUnprotectedResponse(source);
        }
    }

    /** Resets the connection to a peer, if there is one. What it has not delivered yet is dropped. */
    public void reset(TransportAddress peer) {
        connections.reset(peer);
    }

    @Override
    public void close() {
        if (ipsec != null) {
            ipsec.close();
        }
        listeners.values().forEach(listener -> listener.close().awaitUninterruptibly());
        connections.close();
    }

    private ChannelFuture listenForDatagrams(TransportAddress bound, Receiver receiver) {
        return new Bootstrap()
                .group(loop)
                .channelFactory((ChannelFactory<Channel>) () -> new NioDatagramChannel(bound.family()))
                // What we cannot keep up with waits in the kernel's buffer, which is bounded.
                .option(ChannelOption.SO_RCVBUF, UDP_BUFFER_SIZE)
                .option(ChannelOption.SO_SNDBUF, UDP_BUFFER_SIZE)
                .option(
                        ChannelOption.WRITE_BUFFER_WATER_MARK,
                        new WriteBufferWaterMark(UDP_BUFFER_SIZE / 2, UDP_BUFFER_SIZE))
                .option(ChannelOption.RECVBUF_ALLOCATOR, new DatagramBuffer(DATAGRAMS_PER_TURN))
                .handler(new UdpReader(receiver))
                .bind(bound.socket());
    }
}
