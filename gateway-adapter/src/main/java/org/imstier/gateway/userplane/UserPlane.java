package org.imstier.gateway.userplane;

import com.google.common.base.Ticker;
import com.google.common.collect.Interner;
import com.google.common.collect.Interners;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.data.Octets;
import org.imstier.common.id.Apn;
import org.imstier.common.net.IpAddress;
import org.imstier.gateway.apn.PdpAddresses;
import org.imstier.gateway.context.ApnAddress;
import org.imstier.gateway.context.CommonContexts;
import org.imstier.gateway.context.CommonId;
import org.imstier.gateway.context.PdnConnection;
import org.imstier.gateway.context.PdnConnections;
import org.imstier.gateway.context.PdpContext;
import org.imstier.gateway.tun.PacketNetwork;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.codec.GtpPacket;
import org.imstier.gtp.codec.MessageType;
import org.imstier.gtp.codec.Teid;
import org.imstier.gtp.ip.IpPacket;
import org.imstier.gtp.path.Datagrams;
import org.imstier.gtp.tunnel.ErrorIndication;
import org.imstier.gtp.tunnel.TunnelEnd;
import org.imstier.policy.media.Direction;
import org.jspecify.annotations.Nullable;

/**
 * GTP-U. Carries packets between UEs of one APN, through the gates of both, and between UEs and the APN's TUN device.
 */
public final class UserPlane {
    private final IpAddress address;
    private final Datagrams socket;
    private final PdnConnections connections;
    private final CommonContexts commons;
    private final Policing policing;
    private final Downlink downlink;
    private final Fragments fragments;
    private final FlowCache<Way> flows = new FlowCache<>();

    /** The flows toward one host share its address, which then stays in the processor's cache. */
    private final Interner<ApnAddress> destinations = Interners.newWeakInterner();

    private volatile Map<Apn, PacketNetwork> networks = Map.of();

    /** Where the packets of one flow go on to. */
    private record Way(
            Policing policing,
            Policing.Policer policer,
            ApnAddress destination,
            @Nullable PacketNetwork network) implements PacketNetwork.Outcome {
        @Override
        public void onWritten(int octets, boolean taken) {
            if (taken) {
                policing.passed(policer.meter(), Direction.UPLINK, octets);
            } else {
                policing.dropped(policer.meter(), Direction.UPLINK, DropReason.NO_ROUTE);
            }
        }
    }

    /** Takes the packets of known flows to their packet networks in batches, and decodes all else. */
    private final class Receiver implements Datagrams.Receiver {
        private final Consumer<TunnelEnd> onErrorIndication;
        private final List<PacketNetwork> queues = List.copyOf(networks.values());

        Receiver(Consumer<TunnelEnd> onErrorIndication) {
            this.onErrorIndication = onErrorIndication;
        }

        @Override
        public boolean receiveInPlace(ByteBuffer buffer, int at, int length) {
            int header = GtpPacket.plainUserHeaderLength(buffer, at, length);
            int octets = length - header;
            Way way = header == 0
                    ? null
                    : flows.get(FlowKey.uplink(GtpPacket.teidAt(buffer, at), buffer, at + header, octets));
            PacketNetwork network = way == null ? null : way.network();
            if (way == null || network == null || downlink.mayRoute(way.destination())) {
                return false;
            }
            if (policing.admit(way.policer(), Direction.UPLINK, octets)) {
                network.enqueue(buffer, at + header, octets, way);
            }
            return true;
        }

        @Override
        public void afterBatch() {
            queues.forEach(PacketNetwork::flush);
        }

        @Override
        public void receive(Octets datagram, InetSocketAddress sender) {
            GtpPacket packet = GtpPacket.decode(datagram).orElse(null);
            if (packet != null && packet.fault() == null) {
                UserPlane.this.receive(packet, sender, onErrorIndication);
            }
        }
    }

    public UserPlane(
            IpAddress address,
            Datagrams socket,
            PdnConnections connections,
            CommonContexts commons,
            Policing policing,
            Downlink downlink,
            Ticker ticker) {
        this.address = address;
        this.socket = socket;
        this.connections = connections;
        this.commons = commons;
        this.policing = policing;
        this.downlink = downlink;
        this.fragments = new Fragments(ticker);
    }

    /**
     * @param packetNetworks of the APNs that have one
     * @param onErrorIndication is called for each tunnel end that its own node says it does not have
     */
    public void open(
            Map<Apn, ? extends PacketNetwork> packetNetworks,
            Consumer<TunnelEnd> onErrorIndication,
            Scheduler scheduler) {
        networks = Map.copyOf(packetNetworks);
        socket.open(new Receiver(onErrorIndication));
        networks.forEach((apn, device) -> device.start(packet -> downlink.enqueue(apn, packet), socket::flush));
        scheduler.every(RouterAdvertisements.INTERVAL, () -> connections.all().forEach(downlink::advertise));
    }

    private void receive(GtpPacket packet, InetSocketAddress sender, Consumer<TunnelEnd> onErrorIndication) {
        if (packet.type() == MessageType.G_PDU.code()) {
            fromTunnel(packet.teid(), packet.payload(), sender);
        } else if (packet.type() == MessageType.ECHO_REQUEST.code()) {
            // The user plane's restart counter is always zero (TS 29.060 7.2.2).
            socket.send(GtpMessage.echoResponse(0).encode(packet.sequence()), sender);
        } else {
            ErrorIndication.read(packet, IpAddress.of(sender.getAddress()))
                    .ifPresent(indication -> onErrorIndication.accept(indication.unknown()));
        }
    }

    private void fromTunnel(Teid teid, Octets octets, InetSocketAddress sender) {
        IpPacket packet = IpPacket.decode(octets).orElse(null);
        Way known = packet == null || RouterAdvertisements.isSolicitation(packet, octets)
                ? null
                : flows.get(FlowKey.uplink(teid, packet));
        if (packet != null && known != null) {
            forward(known, packet, octets);
        } else {
            ofUnknownFlow(teid, Optional.ofNullable(packet), octets, sender);
        }
    }

    /** On a shared tunnel, the source address tells whose packet it is. */
    private void ofUnknownFlow(Teid teid, Optional<IpPacket> packet, Octets octets, InetSocketAddress sender) {
        Optional<CommonId> shared = commons.bySharedTeid(teid);
        PdnConnection from = (shared.isPresent()
                        ? packet.flatMap(
                                read -> connections.byAddress(shared.get().apn(), read.source()))
                        : connections.byDataTeid(teid))
                .orElse(null);
        PdpContext context = from == null ? null : receivingOn(teid, from);
        if (context == null && shared.isEmpty()) {
            onNoTunnel(teid, packet.orElse(null), octets, sender);
        } else if (packet.isEmpty() || from == null || context == null) {
            policing.droppedOn(
                    context, Direction.UPLINK, packet.isEmpty() ? DropReason.MALFORMED : DropReason.FOREIGN_SOURCE);
        } else if (RouterAdvertisements.isSolicitation(packet.get(), octets)
                && from.access().ipv6().isPresent()) {
            downlink.advertise(from);
        } else {
            IpPacket whole = fragments.complete(from.access().apn(), packet.get());
            forward(classify(from, context, whole), whole, octets);
        }
    }

    private static @Nullable PdpContext receivingOn(Teid teid, PdnConnection connection) {
        for (PdpContext context : connection.contexts()) {
            if (context.uplinkTeid().equals(teid)) {
                return context;
            }
        }
        return null;
    }

    /** Handles an unknown data TEID. An address's home gateway forwards packets to the control TEID. */
    private void onNoTunnel(Teid teid, @Nullable IpPacket packet, Octets octets, InetSocketAddress sender) {
        Optional<PdpAddresses> visitor = connections
                .byControlTeid(teid)
                .map(PdnConnection::access)
                .filter(access ->
                        packet != null && access.find(packet.destination()).isPresent());
        if (visitor.isPresent()) {
            downlink.deliver(visitor.get().apn(), octets);
        } else {
            policing.droppedOn(null, Direction.UPLINK, DropReason.UNKNOWN_TUNNEL);
            socket.send(
                    new ErrorIndication(new TunnelEnd(address, teid)).encode(),
                    new InetSocketAddress(sender.getAddress(), GtpPacket.USER_PORT));
        }
    }

    private Way classify(PdnConnection from, PdpContext context, IpPacket packet) {
        Apn apn = from.access().apn();
        Way way = new Way(
                policing,
                policing.policerFor(Classifier.uplink(from, context, packet), Direction.UPLINK),
                destinations.intern(ApnAddress.of(apn, packet.destination())),
                networks.get(apn));
        flows.put(FlowKey.uplink(context.uplinkTeid(), packet), connections.revisionOf(from), way);
        return way;
    }

    private void forward(Way way, IpPacket packet, Octets octets) {
        if (!policing.admit(way.policer(), Direction.UPLINK, octets.length())) {
            return;
        }
        way.onWritten(
                octets.length(),
                downlink.route(way.destination().apn(), packet, octets) || send(way.network(), octets));
    }

    private static boolean send(@Nullable PacketNetwork network, Octets packet) {
        if (network == null) {
            return false;
        }
        // It must not overtake the packets that were taken in place.
        network.flush();
        return network.send(packet);
    }
}
