package org.imstier.gateway.userplane;

import com.google.common.base.Ticker;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.data.Lists;
import org.imstier.common.data.Octets;
import org.imstier.common.id.Apn;
import org.imstier.common.net.IpAddress;
import org.imstier.gateway.apn.AccessPoints;
import org.imstier.gateway.context.CommonContexts;
import org.imstier.gateway.context.CommonId;
import org.imstier.gateway.context.Connections;
import org.imstier.gateway.context.PdnConnection;
import org.imstier.gateway.context.PdpContext;
import org.imstier.gateway.tun.TunDevice;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.codec.GtpPacket;
import org.imstier.gtp.codec.IeType;
import org.imstier.gtp.codec.InformationElements;
import org.imstier.gtp.codec.MessageType;
import org.imstier.gtp.codec.Teid;
import org.imstier.gtp.ip.IpPacket;
import org.imstier.gtp.path.UdpSocket;
import org.imstier.gtp.tunnel.TunnelEnd;
import org.imstier.policy.media.Direction;

/**
 * GTP-U. Carries packets between UEs of one APN, through the gates of both, and between UEs and the APN's TUN device.
 */
public final class UserPlane implements AutoCloseable {
    /** Time for the acceptance to reach the SGSN, which has no tunnel before that. */
    private static final Duration FIRST_ADVERTISEMENT = Duration.ofMillis(200);

    private final IpAddress address;
    private final Connections connections;
    private final CommonContexts commons;
    private final AccessPoints accessPoints;
    private final Enforcement enforcement;
    private final Scheduler scheduler;
    private final Fragments fragments;
    private final UdpSocket socket;
    private volatile Map<Apn, TunDevice> networks = Map.of();

    public UserPlane(
            IpAddress address,
            Connections connections,
            CommonContexts commons,
            AccessPoints accessPoints,
            Enforcement enforcement,
            Scheduler scheduler,
            Ticker ticker) {
        this.address = address;
        this.connections = connections;
        this.commons = commons;
        this.accessPoints = accessPoints;
        this.enforcement = enforcement;
        this.scheduler = scheduler;
        this.fragments = new Fragments(ticker);
        this.socket = new UdpSocket(address.withPort(GtpPacket.USER_PORT));
    }

    /** @param packetNetworks of the APNs that have one */
    public void open(Map<Apn, TunDevice> packetNetworks) {
        networks = Map.copyOf(packetNetworks);
        socket.open((datagram, sender) -> GtpPacket.decode(datagram)
                .filter(packet -> packet.fault() == null)
                .ifPresent(packet -> receive(packet, sender)));
        networks.forEach((apn, device) -> device.start(packet -> fromNetwork(apn, packet)));
        scheduler.every(RouterAdvertisements.INTERVAL, () -> connections.all().forEach(this::advertise));
    }

    /** Sends a new connection its first router advertisement, if it has IPv6. */
    public void welcome(PdnConnection created) {
        if (created.access().ipv6().isPresent()) {
            scheduler.after(
                    FIRST_ADVERTISEMENT,
                    () -> connections.byControlTeid(created.teid()).ifPresent(this::advertise));
        }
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
            fromTunnel(packet.teid(), packet.payload(), sender);
        }
    }

    /** On a shared tunnel, the source address tells whose packet it is. */
    private void fromTunnel(Teid teid, Octets octets, InetSocketAddress sender) {
        Optional<IpPacket> packet = IpPacket.decode(octets);
        Optional<CommonId> shared = commons.bySharedTeid(teid);
        PdnConnection from = (shared.isPresent()
                        ? packet.flatMap(
                                read -> connections.byAddress(shared.get().apn(), read.source()))
                        : connections.byDataTeid(teid))
                .orElse(null);
        PdpContext context = from == null
                ? null
                : Lists.find(
                                from.contexts(),
                                candidate -> candidate.uplinkTeid().equals(teid))
                        .orElse(null);
        if (context == null && shared.isEmpty()) {
            enforcement.dropped(null, Direction.UPLINK, Drop.UNKNOWN_TUNNEL);
            indicateError(teid, sender);
        } else if (packet.isEmpty() || from == null || context == null) {
            enforcement.dropped(context, Direction.UPLINK, packet.isEmpty() ? Drop.MALFORMED : Drop.FOREIGN_SOURCE);
        } else if (from.access().ipv6().isPresent() && RouterAdvertisements.isSolicitation(packet.get(), octets)) {
            advertise(from);
        } else {
            uplink(from, context, fragments.complete(from.access().apn(), packet.get()), octets);
        }
    }

    private void uplink(PdnConnection from, PdpContext context, IpPacket packet, Octets octets) {
        if (!enforcement.admit(Classifier.uplink(from, context, packet), Direction.UPLINK, octets.length())) {
            return;
        }
        Apn apn = from.access().apn();
        PdnConnection to = connections.byAddress(apn, packet.destination()).orElse(null);
        TunDevice network = networks.get(apn);
        if (to == null && (network == null || !network.send(octets))) {
            enforcement.dropped(context, Direction.UPLINK, Drop.NO_ROUTE);
            return;
        }
        enforcement.passed(context, Direction.UPLINK, octets.length());
        if (to != null) {
            downlink(to, packet, octets);
        }
    }

    private void fromNetwork(Apn apn, Octets octets) {
        IpPacket.decode(octets)
                .ifPresentOrElse(
                        packet -> connections
                                .byAddress(apn, packet.destination())
                                .ifPresentOrElse(
                                        to -> downlink(to, fragments.complete(apn, packet), octets),
                                        () -> enforcement.dropped(null, Direction.DOWNLINK, Drop.NO_ROUTE)),
                        () -> enforcement.dropped(null, Direction.DOWNLINK, Drop.MALFORMED));
    }

    private void downlink(PdnConnection to, IpPacket packet, Octets octets) {
        Classifier.Verdict verdict = Classifier.downlink(to, packet);
        if (enforcement.admit(verdict, Direction.DOWNLINK, octets.length())) {
            PdpContext context = verdict.context();
            // A tunnel of its own has a QoS of its own. In a shared one, only the outer header can tell packets apart.
            int dscp = context.shared()
                    .flatMap(tunnel -> accessPoints.find(to.access().apn()))
                    .map(accessPoint -> accessPoint.dscp().outerOf(packet.trafficClass() >> 2))
                    .orElse(0);
            enforcement.passed(context, Direction.DOWNLINK, octets.length());
            send(context, octets, dscp);
        }
    }

    private void advertise(PdnConnection connection) {
        PdpContext context = Lists.find(connection.contexts(), PdpContext::isDefault)
                .orElse(connection.contexts().get(0));
        connection
                .access()
                .ipv6()
                .ifPresent(ue -> send(
                        context, RouterAdvertisements.of(ue, context.shared().isPresent()), 0));
    }

    private void send(PdpContext context, Octets packet, int dscp) {
        TunnelEnd sgsn = context.downlinkEnd();
        socket.send(
                GtpPacket.encodeUserData(sgsn.teid(), packet), sgsn.address().withPort(GtpPacket.USER_PORT), dscp);
    }

    /** TS 29.060 7.3.7. */
    private void indicateError(Teid unknown, InetSocketAddress sender) {
        GtpMessage indication = new GtpMessage(MessageType.ERROR_INDICATION, Teid.NONE, InformationElements.NONE)
                .with(IeType.TEID_DATA_I, unknown.encode())
                .with(IeType.GSN_ADDRESS, address.octets());
        socket.send(indication.encode(0), new InetSocketAddress(sender.getAddress(), GtpPacket.USER_PORT));
    }
}
