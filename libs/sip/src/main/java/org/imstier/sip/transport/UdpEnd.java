package org.imstier.sip.transport;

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
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.UnsupportedAddressTypeException;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.net.DatagramBuffer;
import org.imstier.sip.message.MessageParser;

/** One UDP socket. Netty reads it, and a message is written to it directly, which costs less than a pipeline does. */
final class UdpEnd {
    private static final int BUFFER_SIZE = 4 << 20;
    /** A busy loop must still read the responses that have come, or it retransmits requests that were answered. */
    private static final int DATAGRAMS_PER_TURN = 512;

    private final TransportAddress bound;
    private final DatagramChannel socket;
    private final Channel channel;
    private final ByteBuffer outgoing = ByteBuffer.allocateDirect(MessageParser.MAX_LENGTH);

    UdpEnd(TransportAddress bound) {
        this.bound = bound;
        try {
            this.socket = DatagramChannel.open(bound.family().toJdkFamily());
        } catch (IOException e) {
            throw new UncheckedIOException("cannot listen for SIP on " + bound + ": " + Futures.describe(e), e);
        }
        this.channel = new NioDatagramChannel(socket);
    }

    ChannelFuture listen(EventLoop loop, Receiver receiver) {
        return new Bootstrap()
                .group(loop)
                .channelFactory((ChannelFactory<Channel>) () -> channel)
                // What we cannot keep up with waits in the kernel's buffer, which is bounded.
                .option(ChannelOption.SO_RCVBUF, BUFFER_SIZE)
                .option(ChannelOption.SO_SNDBUF, BUFFER_SIZE)
                .option(ChannelOption.WRITE_BUFFER_WATER_MARK, new WriteBufferWaterMark(BUFFER_SIZE / 2, BUFFER_SIZE))
                .option(ChannelOption.RECVBUF_ALLOCATOR, new DatagramBuffer(DATAGRAMS_PER_TURN))
                .handler(new UdpReader(receiver))
                .bind(bound.socket());
    }

    /** Is called on the event loop. While the kernel's queue is full, a message waits in Netty's. */
    CompletableFuture<Void> send(byte[] message, InetSocketAddress to) {
        // A send would bind the socket to another port.
        if (!channel.isActive()) {
            return failedFuture(new IOException("the socket is closed"));
        }
        if (message.length > outgoing.capacity()) {
            return failedFuture(new IOException("the message is too long for UDP"));
        }
        try {
            return socket.send(outgoing.clear().put(message).flip(), to) > 0
                    ? Futures.done()
                    : Writes.send(channel, new DatagramPacket(Unpooled.wrappedBuffer(message), to));
        } catch (IOException | UnsupportedAddressTypeException e) {
            return failedFuture(e);
        }
    }
}
