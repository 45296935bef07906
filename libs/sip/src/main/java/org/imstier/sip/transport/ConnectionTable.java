package org.imstier.sip.transport;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.failedFuture;

import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.ServerChannel;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.group.ChannelGroup;
import io.netty.channel.group.DefaultChannelGroup;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.ssl.SslHandler;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.channels.spi.SelectorProvider;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import org.imstier.sip.message.Transport;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The TCP and TLS connections, whichever side opened them, by the address of the other end (RFC 3261 18). */
final class ConnectionTable {
    private static final Logger log = LoggerFactory.getLogger(ConnectionTable.class);
    private static final int MAX_CONNECTIONS = 100_000;
    private static final int CONNECT_TIMEOUT_MS = 2_000;
    private static final WriteBufferWaterMark WRITE_BUFFER = new WriteBufferWaterMark(512 << 10, 1 << 20);

    private final @Nullable SSLContext tls;
    private final EventLoop loop;
    private final ChannelGroup channels;
    /** Has connections that are still being opened too, so that further messages wait for the same one. */
    private final Map<TransportAddress, SendQueue> byPeer = new HashMap<>();

    private volatile @Nullable Receiver receiver;

    ConnectionTable(@Nullable SSLContext tls, EventLoop loop) {
        this.tls = tls;
        this.loop = loop;
        this.channels = new DefaultChannelGroup(loop);
    }

    void reportTo(Receiver given) {
        receiver = given;
    }

    ChannelFuture listen(TransportAddress bound) {
        return new ServerBootstrap()
                .group(loop)
                .channelFactory((ChannelFactory<ServerChannel>)
                        () -> new NioServerSocketChannel(SelectorProvider.provider(), bound.family()))
                .childHandler(onNewChannel(channel -> accept(channel, bound.transport())))
                .bind(bound.socket());
    }

    CompletableFuture<Void> send(byte[] message, Hop hop, LocalEnd end) {
        SendQueue known = byPeer.get(hop.address());
        if (known != null) {
            return known.send(message);
        }
        String serverName = hop.serverName();
        if (serverName == null) {
            return failedFuture(new IOException("its connection is closed"));
        }
        SendQueue queue = new SendQueue();
        byPeer.put(hop.address(), queue);
        CompletableFuture<Void> sent = queue.send(message);
        connect(hop.address(), serverName, end, queue);
        return sent;
    }

    boolean has(TransportAddress peer) {
        return byPeer.containsKey(peer);
    }

    void reset(TransportAddress peer) {
        Optional.ofNullable(byPeer.get(peer)).ifPresent(SendQueue::reset);
    }

    void close() {
        channels.close().awaitUninterruptibly();
    }

    @SuppressWarnings("FutureReturnValueIgnored")
    private void accept(Channel channel, Transport transport) {
        TransportAddress peer = TransportAddress.of(transport, (InetSocketAddress) channel.remoteAddress());
        if (channels.size() >= MAX_CONNECTIONS) {
            log.warn("{} is turned away: {} connections are open", peer, MAX_CONNECTIONS);
            channel.close();
            return;
        }
        if (transport == Transport.TLS) {
            SSLEngine engine = requireNonNull(tls).createSSLEngine();
            engine.setUseClientMode(false);
            channel.pipeline().addLast(new SslHandler(engine));
        }
        SendQueue queue = new SendQueue();
        byPeer.put(peer, queue);
        queue.open(attach(channel, peer, queue));
    }

    private void connect(TransportAddress peer, String serverName, LocalEnd end, SendQueue queue) {
        ChannelFuture connecting = new Bootstrap()
                .group(loop)
                .channel(NioSocketChannel.class)
                .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, CONNECT_TIMEOUT_MS)
                .handler(onNewChannel(channel -> {}))
                .connect(peer.socket(), end.bound().withPort(0).socket());
        connecting.addListener(outcome -> {
            Channel channel = connecting.channel();
            if (!outcome.isSuccess()) {
                fail(peer, queue, outcome.cause());
            } else if (peer.transport() == Transport.TLS) {
                handshake(channel, peer, serverName, queue);
            } else {
                queue.open(attach(channel, peer, queue));
            }
        });
    }

    private void handshake(Channel channel, TransportAddress peer, String serverName, SendQueue queue) {
        SSLEngine engine = requireNonNull(tls).createSSLEngine(serverName, peer.port());
        engine.setUseClientMode(true);
        SSLParameters parameters = engine.getSSLParameters();
        // Without this, any certificate of a trusted issuer would do for any server.
        parameters.setEndpointIdentificationAlgorithm("HTTPS");
        engine.setSSLParameters(parameters);
        SslHandler handler = new SslHandler(engine);
        channel.pipeline().addLast(handler);
        Connection connection = attach(channel, peer, queue);
        handler.handshakeFuture().addListener(outcome -> {
            if (outcome.isSuccess()) {
                queue.open(connection);
            } else {
                fail(peer, queue, outcome.cause());
            }
        });
    }

    private Connection attach(Channel channel, TransportAddress peer, SendQueue queue) {
        Receiver listener = requireNonNull(receiver);
        Connection connection = new Connection(channel, peer, listener, () -> {
            if (byPeer.remove(peer, queue)) {
                listener.onConnectionClosed(peer);
            }
        });
        channel.pipeline().addLast(connection);
        return connection;
    }

    private void fail(TransportAddress peer, SendQueue queue, Throwable cause) {
        byPeer.remove(peer, queue);
        queue.fail(cause);
    }

    private ChannelInitializer<Channel> onNewChannel(Consumer<Channel> action) {
        return new ChannelInitializer<>() {
            @Override
            protected void initChannel(Channel channel) {
                channel.config().setOption(ChannelOption.TCP_NODELAY, true);
                // A registered UE may be idle for days, so only the kernel's probes find the ones that have vanished.
                channel.config().setOption(ChannelOption.SO_KEEPALIVE, true);
                channel.config().setWriteBufferWaterMark(WRITE_BUFFER);
                channels.add(channel);
                action.accept(channel);
            }
        };
    }
}
