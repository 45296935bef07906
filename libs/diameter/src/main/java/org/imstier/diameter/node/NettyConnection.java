package org.imstier.diameter.node;

import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.socket.nio.NioSocketChannel;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.data.Octets;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.net.IpAddress;
import org.jdiameter.api.AvpDataException;
import org.jdiameter.api.Configuration;
import org.jdiameter.client.api.IMessage;
import org.jdiameter.client.api.io.IConnection;
import org.jdiameter.client.api.io.IConnectionListener;
import org.jdiameter.client.api.io.TransportError;
import org.jdiameter.client.api.io.TransportException;
import org.jdiameter.client.api.parser.IMessageParser;
import org.jdiameter.common.api.concurrent.IConcurrentFactory;
import org.jspecify.annotations.Nullable;

/**
 * jdiameter's view of a peer's connection, which outlives each TCP connection. It replaces jdiameter's own, which
 * leaves Nagle's algorithm on and spins on a full socket. It is public only because jdiameter builds it by reflection.
 */
public final class NettyConnection implements IConnection {
    private static final int CONNECT_TIMEOUT_MS = 2_000;

    private final StackConfiguration stack;
    private final IMessageParser parser;
    private final InetSocketAddress remote;
    private final boolean inbound;
    private final long createdTime;
    private final List<IConnectionListener> listeners = new CopyOnWriteArrayList<>();
    private volatile @Nullable PeerChannel current;

    /** jdiameter looks up both public constructors by reflection. */
    @SuppressWarnings("unused")
    public NettyConnection(
            Configuration configuration,
            IConcurrentFactory threads,
            InetAddress remoteAddress,
            int remotePort,
            InetAddress localAddress,
            int localPort,
            IMessageParser parser,
            String securityRef) {
        this((StackConfiguration) configuration, parser, new InetSocketAddress(remoteAddress, remotePort), false);
    }

    public NettyConnection(
            Configuration configuration,
            IConcurrentFactory threads,
            InetAddress remoteAddress,
            int remotePort,
            InetAddress localAddress,
            int localPort,
            IConnectionListener listener,
            IMessageParser parser,
            String securityRef) {
        this(configuration, threads, remoteAddress, remotePort, localAddress, localPort, parser, securityRef);
        listeners.add(listener);
    }

    private NettyConnection(
            StackConfiguration stack, IMessageParser parser, InetSocketAddress remote, boolean inbound) {
        this.stack = stack;
        this.parser = parser;
        this.remote = remote;
        this.inbound = inbound;
        this.createdTime = stack.clock().millis();
    }

    static NettyConnection accepted(StackConfiguration stack, IMessageParser parser, Channel channel) {
        NettyConnection connection =
                new NettyConnection(stack, parser, (InetSocketAddress) channel.remoteAddress(), true);
        connection.attach(channel, connection.remote.getAddress());
        return connection;
    }

    /** Blocks the peer's own state machine thread, as jdiameter expects. */
    @Override
    public void connect() throws TransportException {
        NodeConfiguration.Peer peer = stack.peerAt(remote.getAddress())
                .orElseThrow(() -> new TransportException("it has no configured address", TransportError.NetWorkError));
        InetAddress address;
        try {
            address = InetAddress.getAllByName(peer.host())[0];
        } catch (UnknownHostException e) {
            throw failure(peer, "its host, " + peer.host() + ", is unknown");
        }
        ChannelFuture connected = new Bootstrap()
                .group(stack.loop())
                .channel(NioSocketChannel.class)
                .option(ChannelOption.TCP_NODELAY, true)
                .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, CONNECT_TIMEOUT_MS)
                .option(ChannelOption.WRITE_BUFFER_WATER_MARK, StackConfiguration.WRITE_BUFFER)
                .handler(new ChannelInitializer<>() {
                    @Override
                    protected void initChannel(Channel channel) {
                        attach(channel, address);
                    }
                })
                .connect(address, peer.port())
                .awaitUninterruptibly();
        if (!connected.isSuccess()) {
            throw failure(peer, Futures.describe(connected.cause()));
        }
        listeners.forEach(listener -> listener.connectionOpened(getKey()));
    }

    @Override
    public void sendMessage(IMessage message) throws TransportException {
        PeerChannel channel = current;
        if (channel == null || !channel.isActive()) {
            throw new TransportException("not connected to " + remote, TransportError.FailedSendMessage);
        }
        try {
            channel.send(Octets.copyOf(parser.encodeMessage(message).array()));
        } catch (org.jdiameter.client.api.parser.ParseException e) {
            throw new TransportException("a message could not be encoded", TransportError.FailedSendMessage, e);
        }
    }

    @Override
    public void disconnect() {
        PeerChannel channel = current;
        // Forgotten first: jdiameter would take the late news of this close for the loss of the peer's next connection.
        current = null;
        if (channel != null) {
            channel.close();
        }
    }

    @Override
    public void release() {
        disconnect();
        listeners.clear();
    }

    void received(Octets octets) {
        try {
            IMessage message = parser.createMessage(octets.toByteArray());
            listeners.forEach(listener -> listener.messageReceived(getKey(), message));
        } catch (AvpDataException e) {
            throw new IllegalArgumentException("a message of the base protocol is malformed", e);
        }
    }

    void closed(PeerChannel channel) {
        if (channel.equals(current)) {
            listeners.forEach(listener -> listener.connectionClosed(getKey(), List.of()));
        }
    }

    Optional<DiameterIdentity> configuredPeer() {
        return stack.peerAt(remote.getAddress()).map(NodeConfiguration.Peer::identity);
    }

    private TransportException failure(NodeConfiguration.Peer peer, String reason) {
        stack.links().failed(peer.identity(), reason);
        return new TransportException(reason, TransportError.NetWorkError);
    }

    private void attach(Channel channel, InetAddress address) {
        stack.node().access().secure(channel, IpAddress.of(address), inbound);
        current = PeerChannel.attach(channel, stack.links(), this);
    }

    @Override
    public boolean isConnected() {
        PeerChannel channel = current;
        return channel != null && channel.isActive();
    }

    @Override
    public boolean isNetworkInitiated() {
        return inbound;
    }

    @Override
    public long getCreatedTime() {
        return createdTime;
    }

    @Override
    public String getKey() {
        return "aaa://" + remote.getHostString() + ":" + remote.getPort();
    }

    @Override
    public InetAddress getRemoteAddress() {
        return remote.getAddress();
    }

    @Override
    public int getRemotePort() {
        return remote.getPort();
    }

    @Override
    public void addConnectionListener(IConnectionListener listener) {
        listeners.add(listener);
    }

    @Override
    public void remConnectionListener(IConnectionListener listener) {
        listeners.remove(listener);
    }

    @Override
    public void remAllConnectionListener() {
        listeners.clear();
    }

    @Override
    public boolean isWrapperFor(Class<?> type) {
        return type.isInstance(this);
    }

    @Override
    public <T> T unwrap(Class<T> type) {
        return type.cast(this);
    }
}
