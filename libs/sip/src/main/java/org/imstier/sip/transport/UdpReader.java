package org.imstier.sip.transport;

import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.DatagramPacket;
import org.imstier.sip.message.MalformedMessageException;
import org.imstier.sip.message.MessageParser;
import org.imstier.sip.message.Transport;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads a UDP socket. */
final class UdpReader extends SimpleChannelInboundHandler<DatagramPacket> {
    private static final Logger log = LoggerFactory.getLogger(UdpReader.class);

    private final Receiver receiver;

    UdpReader(Receiver receiver) {
        this.receiver = receiver;
    }

    /** The line ends that phones send to keep a NAT open have no Via, and so end as a fault that gets no answer. */
    @Override
    protected void channelRead0(ChannelHandlerContext context, DatagramPacket packet) {
        byte[] datagram = ByteBufUtil.getBytes(packet.content());
        TransportAddress source = TransportAddress.of(Transport.UDP, packet.sender());
        if (Stun.isBindingRequest(datagram)) {
            Writes.sendIfPossible(
                    context.channel(),
                    new DatagramPacket(
                            Unpooled.wrappedBuffer(Stun.bindingResponse(datagram, source)), packet.sender()));
            return;
        }
        try {
            receiver.onMessage(MessageParser.parse(datagram), source);
        } catch (MalformedMessageException fault) {
            receiver.onMalformed(fault, source);
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        log.error("A datagram was dropped", cause);
    }
}
