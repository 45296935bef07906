package org.imstier.diameter.node;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import java.net.InetAddress;
import org.imstier.common.concurrent.Futures;
import org.jdiameter.client.api.parser.IMessageParser;
import org.jdiameter.common.api.concurrent.IConcurrentFactory;
import org.jdiameter.server.api.IMetaData;
import org.jdiameter.server.api.io.INetworkConnectionListener;
import org.jdiameter.server.api.io.INetworkGuard;
import org.jspecify.annotations.Nullable;

/** Accepts connections for jdiameter. It is public only because jdiameter builds it by reflection. */
public final class NettyNetworkGuard implements INetworkGuard {
    private final StackConfiguration stack;
    private final IMessageParser parser;
    private @Nullable Channel server;

    /** The address and port come from the node's configuration, which may ask for no listener at all. */
    @SuppressWarnings("unused")
    public NettyNetworkGuard(
            InetAddress[] addresses, int port, IConcurrentFactory threads, IMessageParser parser, IMetaData metaData) {
        this.stack = (StackConfiguration) metaData.getConfiguration();
        this.parser = parser;
    }

    /** jdiameter adds one listener. Binding only now means that no connection arrives before it. */
    @Override
    public void addListener(INetworkConnectionListener listener) {
        Integer port = stack.node().listenPort();
        if (port == null) {
            return;
        }
        ChannelFuture bound = new ServerBootstrap()
                .group(stack.loop())
                .channel(NioServerSocketChannel.class)
                .childOption(ChannelOption.TCP_NODELAY, true)
                .childOption(ChannelOption.WRITE_BUFFER_WATER_MARK, StackConfiguration.WRITE_BUFFER)
                .childHandler(new ChannelInitializer<>() {
                    @Override
                    protected void initChannel(Channel channel) {
                        if (stack.links().hasRoomFor(channel)) {
                            listener.newNetworkConnection(NettyConnection.accepted(stack, parser, channel));
                        }
                    }
                })
                .bind(stack.node().address().withPort(port))
                .awaitUninterruptibly();
        if (!bound.isSuccess()) {
            // Unchecked, because jdiameter logs a TransportException and starts all the same.
            throw new IllegalStateException("cannot listen on TCP "
                    + stack.node().address().toUriHost() + ":" + port + ": " + Futures.describe(bound.cause()));
        }
        server = bound.channel();
    }

    @Override
    public void remListener(INetworkConnectionListener listener) {
        destroy();
    }

    @Override
    public void destroy() {
        if (server != null) {
            server.close().awaitUninterruptibly();
        }
    }
}
