package org.imstier.gateway.userplane;

import java.net.InetSocketAddress;
import org.imstier.common.net.IpAddress;
import org.imstier.gateway.apn.Access;
import org.imstier.gateway.context.Connections;
import org.imstier.gateway.context.PdnConnection;
import org.imstier.gateway.context.PdpContext;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.codec.GtpPacket;
import org.imstier.gtp.codec.IeType;
import org.imstier.gtp.codec.InformationElements;
import org.imstier.gtp.codec.MessageType;
import org.imstier.gtp.codec.Teid;
import org.imstier.gtp.path.UdpSocket;

/** Turns packets round between two UEs of one APN, through the gates of both. Other destinations are dropped. */
public final class UserPlane implements AutoCloseable {
    private final IpAddress address;
    private final Connections connections;
    private final UdpSocket socket;

    public UserPlane(IpAddress address, Connections connections) {
        this.address = address;
        this.connections = connections;
        this.socket = new UdpSocket(address.withPort(GtpPacket.USER_PORT));
    }

    public void open() {
        socket.open((datagram, sender) -> GtpPacket.decode(datagram)
                .filter(packet -> packet.fault() == null)
                .ifPresent(packet -> receive(packet, sender)));
    }

    @Override
    public void close() {
        socket.close();
    }

    private void receive(GtpPacket packet, InetSocketAddress sender) {
        if (packet.type() == MessageType.ECHO_REQUEST.code()) {
            // The user plane's restart counter is always zero (TS 29.060 7.2.2).
            socket.send(GtpMessage.echoResponse(0).encode(packet.sequence()), sender);
        } else if (packet.type() == MessageType.G_PDU.code()) {
            connections
                    .byDataTeid(packet.teid())
                    .ifPresentOrElse(from -> turnRound(from, packet), () -> indicateError(packet.teid(), sender));
        }
    }

    private void turnRound(PdnConnection from, GtpPacket uplink) {
        IpPacket packet = IpPacket.decode(uplink.payload()).orElse(null);
        PdpContext context = from.context(uplink.teid()).orElse(null);
        if (packet == null || context == null || !Gates.admitUplink(from, context, packet)) {
            return;
        }
        connections
                .byAccess(new Access(from.access().apn(), packet.destination()))
                .flatMap(to -> Gates.selectDownlink(to, packet))
                .map(PdpContext::sgsn)
                .ifPresent(sgsn -> socket.send(
                        GtpPacket.encodeUserData(sgsn.teid(), uplink.payload()),
                        sgsn.address().withPort(GtpPacket.USER_PORT)));
    }

    /** TS 29.060 7.3.7. */
    private void indicateError(Teid unknown, InetSocketAddress sender) {
        GtpMessage indication = new GtpMessage(MessageType.ERROR_INDICATION, Teid.NONE, InformationElements.NONE)
                .with(IeType.TEID_DATA_I, unknown.encode())
                .with(IeType.GSN_ADDRESS, address.octets());
        socket.send(indication.encode(0), new InetSocketAddress(sender.getAddress(), GtpPacket.USER_PORT));
    }
}
