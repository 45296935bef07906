package org.imstier.gtp.path;

import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.ByteBufUtil;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.socket.nio.NioDatagramChannel;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Inet4Address;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.channels.DatagramChannel;
import java.nio.channels.UnsupportedAddressTypeException;
import java.util.function.Predicate;
import org.imstier.common.concurrent.EventLoops;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.data.Octets;
import org.imstier.common.net.DatagramBuffer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A UDP socket with one I/O thread. Whatever its receiver throws, it goes on receiving. */
public final class UdpSocket implements Datagrams {
    private static final Logger log = LoggerFactory.getLogger(UdpSocket.class);

    private static final int DATAGRAMS_PER_TURN = 64;
    private static final int BUFFER = 4 << 20;

    private final InetSocketAddress address;
    private final Predicate<InetSocketAddress> allowed;
    private final EventLoop loop;
    private final boolean ownsLoop;

    private volatile @Nullable Channel channel;

    /** What the channel reads from. Any thread sends on it directly, which spares a packet the way through the loop. */
    private volatile @Nullable DatagramChannel socket;

    private int currentDscp;

    public UdpSocket(InetSocketAddress address) {
        this(address, peer -> true);
    }

    /** @param allowed the peers that it receives from and sends to */
    public UdpSocket(InetSocketAddress address, Predicate<InetSocketAddress> allowed) {
        this(address, allowed, EventLoops.named("udp-" + address.getPort()), true);
    }

    /** @param loop the caller's event loop, which must outlive the socket */
    public UdpSocket(InetSocketAddress address, Predicate<InetSocketAddress> allowed, EventLoop loop) {
        this(address, allowed, loop, false);
    }

    private UdpSocket(
            InetSocketAddress address, Predicate<InetSocketAddress> allowed, EventLoop loop, boolean ownsLoop) {
        this.allowed = allowed;
        this.address = address;
        this.loop = loop;
        this.ownsLoop = ownsLoop;
    }

    /** @throws UncheckedIOException if the address cannot be bound */
    @Override
    public void open(Datagrams.Receiver receiver) {
        DatagramChannel opened = newSocket();
        Channel made = new NioDatagramChannel(opened);
        channel = made;
        ChannelFuture bound = new Bootstrap()
                .group(loop)
                .channelFactory((ChannelFactory<Channel>) () -> made)
                .option(ChannelOption.SO_RCVBUF, BUFFER)
                .option(ChannelOption.SO_SNDBUF, BUFFER)
                .option(ChannelOption.RECVBUF_ALLOCATOR, new DatagramBuffer(DATAGRAMS_PER_TURN))
                .handler(new SimpleChannelInboundHandler<DatagramPacket>() {

                    @Override
                    protected void channelRead0(ChannelHandlerContext context, DatagramPacket packet) {
                        // The very first datagram may come before the bind is reported.
                        if (socket == null) {
                            socket = opened;
                        }
                        if (allowed.test(packet.sender())) {
                            receiver.receive(Octets.owning(ByteBufUtil.getBytes(packet.content())), packet.sender());
                        }
                    }

                    @Override
                    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
                        log.error("A datagram for {} was dropped", address, cause);
                    }
                })
                .bind(address)
                .awaitUninterruptibly();
        if (!bound.isSuccess()) {
            close();
            throw new UncheckedIOException(
                    "cannot listen on UDP " + address.getHostString() + ":" + address.getPort() + ": "
                            + Futures.describe(bound.cause()),
                    new IOException(bound.cause()));
        }
        // Not earlier, or a send would bind it to another port.
        socket = opened;
    }

    /** Sends without waiting. While the socket's queue is full, datagrams are dropped as the network would. */
    @Override
    public void send(Octets datagram, InetSocketAddress to) {
        send(datagram, to, 0);
    }

    /** Sends with a DiffServ code point. Java sets that for the whole socket, so senders hold a lock. */
    @Override
    public synchronized void send(Octets datagram, InetSocketAddress to, int dscp) {
        DatagramChannel open = socket;
        if (open == null || !allowed.test(to)) {
            return;
        }
        try {
            if (dscp != currentDscp) {
                open.setOption(StandardSocketOptions.IP_TOS, dscp << 2);
                currentDscp = dscp;
            }
            open.send(datagram.asByteBuffer(), to);
        } catch (IOException | UnsupportedAddressTypeException e) {
            log.debug("A datagram to {} was dropped: {}", to, Futures.describe(e));
        }
    }

    @Override
    public void close() {
        // An event loop that is busy when it is told to stop can end without closing its channels.
        Channel open = channel;
        if (open != null && open.isOpen()) {
            open.close().awaitUninterruptibly();
        }
        if (ownsLoop) {
            EventLoops.stop(loop);
        }
    }

    private DatagramChannel newSocket() {
        try {
            return address.getAddress() instanceof Inet4Address
                    ? DatagramChannel.open(StandardProtocolFamily.INET)
                    : DatagramChannel.open();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
