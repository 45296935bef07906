package org.imstier.gtp.path;

import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.socket.nio.NioDatagramChannel;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import org.imstier.common.concurrent.EventLoops;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.data.Octets;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A UDP socket with one I/O thread. Whatever its receiver throws, it goes on receiving. */
public final class UdpSocket implements Datagrams {
    private static final Logger log = LoggerFactory.getLogger(UdpSocket.class);
    private static final int MAX_DATAGRAM = 65_535;
    private static final int RECEIVE_BUFFER = 4 << 20;
    private static final int DATAGRAMS_PER_TURN = 64;
    private static final int MAX_HANDED_OVER = 4_096;

    private final InetSocketAddress address;
    private final Predicate<InetSocketAddress> allowed;
    private final EventLoop loop;
    private final boolean ownsLoop;
    private final AtomicInteger handedOver = new AtomicInteger();
    private volatile @Nullable Channel channel;

    /** Confined to the I/O thread. */
    private int currentDscp;

    public UdpSocket(InetSocketAddress address) {
        this(address, peer -> true);
    }

    /** @param allowed the peers that it receives from and sends to */
    public UdpSocket(InetSocketAddress address, Predicate<InetSocketAddress> allowed) {
        this(address, allowed, EventLoops.named("udp-" + address.getPort()), true);
    }

    /** @param loop it outlives the socket */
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
        ChannelFuture bound = new Bootstrap()
                .group(loop)
                .channel(NioDatagramChannel.class)
                .option(ChannelOption.SO_RCVBUF, RECEIVE_BUFFER)
                .option(
                        ChannelOption.RECVBUF_ALLOCATOR,
                        new FixedRecvByteBufAllocator(MAX_DATAGRAM).maxMessagesPerRead(DATAGRAMS_PER_TURN))
                .handler(new SimpleChannelInboundHandler<DatagramPacket>() {
                    @Override
                    public void handlerAdded(ChannelHandlerContext context) {
                        // Before the bind, so that the very first datagram can be answered.
                        channel = context.channel();
                    }

                    @Override
                    protected void channelRead0(ChannelHandlerContext context, DatagramPacket packet) {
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
    }

    /** Sends without waiting. While the socket's queue is full, datagrams are dropped as the network would. */
    @Override
    public void send(Octets datagram, InetSocketAddress to) {
        send(datagram, to, 0);
    }

    /** The same with a DiffServ code point, which Java can only set for the whole socket: so it is set in turn. */
    @SuppressWarnings("FutureReturnValueIgnored")
    public void send(Octets datagram, InetSocketAddress to, int dscp) {
        Channel open = channel;
        if (open == null || !open.isWritable() || !allowed.test(to)) {
            return;
        }
        if (!open.eventLoop().inEventLoop()) {
            if (handedOver.get() < MAX_HANDED_OVER && !open.eventLoop().isShuttingDown()) {
                handedOver.incrementAndGet();
                open.eventLoop().execute(() -> {
                    handedOver.decrementAndGet();
                    send(datagram, to, dscp);
                });
            }
            return;
        }
        if (dscp != currentDscp) {
            open.config().setOption(ChannelOption.IP_TOS, dscp << 2);
            currentDscp = dscp;
        }
        open.writeAndFlush(new DatagramPacket(Unpooled.wrappedBuffer(datagram.toByteArray()), to));
    }

    /** Runs a task on the I/O thread, where what it sends goes out at once. */
    public void execute(Runnable task) {
        loop.execute(Scheduler.reporting(task));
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
}
