package org.imstier.sip.transport;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.concurrent.CompletableFuture.failedFuture;

import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.EventLoop;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import javax.net.ssl.SSLContext;
import org.imstier.common.concurrent.Futures;
import org.imstier.sip.message.SipMessage;
import org.imstier.sip.message.Transport;
import org.jspecify.annotations.Nullable;

/** The sockets of one node. Apart from {@link #listen} and {@link #close}, it is used only on its event loop. */
public final class SipTransport implements Sender, AutoCloseable {

    private final LocalEnds ends;
    private final EventLoop loop;
    private final ConnectionTable connections;
    private final @Nullable ProtectedTransport ipsec;
    private final Map<LocalEnd, Channel> listeners = new ConcurrentHashMap<>();
    private final Map<TransportAddress, UdpEnd> udpEnds = new ConcurrentHashMap<>();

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
                            : udpEnds.computeIfAbsent(bound, UdpEnd::new).listen(loop, receiver))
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
        LocalEnd end = ends.toward(peer).orElse(null);
        UdpEnd udp = end == null ? null : udpEnds.get(end.bound());
        if (udp != null) {
            return udp.send(encoded, peer.socket());
        }
        return end != null && listeners.containsKey(end)
                ? connections.send(encoded, hop, end)
                : failedFuture(new IOException("we have no socket of that transport and address family"));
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
}
