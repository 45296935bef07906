package org.imstier.gateway.userplane;

import com.google.common.base.Ticker;
import com.google.common.collect.Interner;
import com.google.common.collect.Interners;
import java.net.InetSocketAddress;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.data.Octets;
import org.imstier.common.id.Apn;
import org.imstier.gateway.apn.AccessPoints;
import org.imstier.gateway.context.ApnAddress;
import org.imstier.gateway.context.PdnConnection;
import org.imstier.gateway.context.PdnConnections;
import org.imstier.gateway.context.PdpContext;
import org.imstier.gateway.context.Revision;
import org.imstier.gtp.codec.GtpPacket;
import org.imstier.gtp.codec.Teid;
import org.imstier.gtp.ip.IpPacket;
import org.imstier.gtp.path.Datagrams;
import org.imstier.gtp.tunnel.TunnelEnd;
import org.imstier.policy.media.Direction;
import org.jspecify.annotations.Nullable;

/** Takes packets to their UEs' tunnels. */
public final class Downlink {
    private final Datagrams socket;
    private final PdnConnections connections;
    private final AccessPoints accessPoints;
    private final Policing policing;
    private final Scheduler scheduler;
    private final Fragments fragments;
    private final FlowCache<Way> flows = new FlowCache<>();
    /** The flows toward one SGSN share its address, which then stays in the processor's cache. */
    private final Interner<InetSocketAddress> peers = Interners.newWeakInterner();

    private final ReadWriteLock order = new ReentrantReadWriteLock();
    private volatile @Nullable DownlinkInterceptor interceptor;

    /** How the packets of one flow reach their UE. */
    private record Way(Revision revision, Policing.Policer policer, Teid teid, InetSocketAddress peer, int dscp) {}

    public Downlink(
            Datagrams socket,
            PdnConnections connections,
            AccessPoints accessPoints,
            Policing policing,
            Scheduler scheduler,
            Ticker ticker) {
        this.socket = socket;
        this.connections = connections;
        this.accessPoints = accessPoints;
        this.policing = policing;
        this.scheduler = scheduler;
        this.fragments = new Fragments(ticker);
    }

    public void setInterceptor(DownlinkInterceptor interceptor) {
        this.interceptor = interceptor;
    }

    /** Takes a packet as from the APN's packet network. */
    public void deliver(Apn apn, Octets octets) {
        enqueue(apn, octets);
        socket.flush();
    }

    /** Like {@link #deliver}, for a caller that flushes the socket when it has no more. */
    void enqueue(Apn apn, Octets octets) {
        IpPacket packet = IpPacket.decode(octets).orElse(null);
        if (packet == null || !route(apn, fragments.complete(apn, packet), octets)) {
            dropped(packet == null ? DropReason.MALFORMED : DropReason.NO_ROUTE);
        }
    }

    /** Runs a task such that no packet which comes meanwhile overtakes those that it delivers. */
    public void inOrder(Runnable task) {
        scheduler.execute(() -> {
            order.writeLock().lock();
            try {
                task.run();
            } finally {
                order.writeLock().unlock();
            }
        });
    }

    public void send(TunnelEnd to, Octets packet, int dscp) {
        socket.send(GtpPacket.encodeUserData(to.teid(), packet), to.address().withPort(GtpPacket.USER_PORT), dscp);
    }

    /** Counts a packet that was of no context. */
    public void dropped(DropReason reason) {
        policing.droppedOn(null, Direction.DOWNLINK, reason);
    }

    /** Sends the router advertisement of a connection that has IPv6. */
    public void advertise(PdnConnection connection) {
        PdpContext context = connection.contexts().stream()
                .filter(PdpContext::isDefault)
                .findFirst()
                .orElse(connection.contexts().get(0));
        connection
                .access()
                .ipv6()
                .ifPresent(ue -> send(
                        context.downlinkEnd(),
                        RouterAdvertisements.of(ue, context.shared().isPresent()),
                        0));
    }

    /**
     * Whether {@link #route} might take a TCP or UDP packet for an address. The interceptor is asked first, since a
     * push ends only once its UE has a connection.
     */
    boolean mayRoute(ApnAddress destination) {
        DownlinkInterceptor first = interceptor;
        return (first != null && first.watches(destination)) || connections.has(destination);
    }

    /** @return false if the packet is for no UE */
    boolean route(Apn apn, IpPacket packet, Octets octets) {
        order.readLock().lock();
        try {
            FlowKey key = FlowKey.downlink(apn, packet);
            Way known = flows.get(key);
            PdnConnection cached = known == null ? null : known.revision().connection();
            PdnConnection to = cached != null
                    ? cached
                    : connections.byAddress(apn, packet.destination()).orElse(null);
            DownlinkInterceptor first = interceptor;
            if (first != null && first.intercepts(apn, packet, octets, to)) {
                return true;
            }
            if (to != null) {
                forward(known != null && cached != null ? known : classify(key, to, packet), octets);
            }
            return to != null;
        } finally {
            order.readLock().unlock();
        }
    }

    private Way classify(@Nullable FlowKey key, PdnConnection to, IpPacket packet) {
        Classifier.Verdict verdict = Classifier.downlink(to, packet);
        PdpContext context = verdict.context();
        // A tunnel of its own has a QoS of its own. In a shared one, only the outer header can tell packets apart.
        int dscp = context.shared().isEmpty()
                ? 0
                : accessPoints
                        .find(to.access().apn())
                        .map(accessPoint -> accessPoint.dscp().outerOf(packet.trafficClass() >> 2))
                        .orElse(0);
        TunnelEnd end = context.downlinkEnd();
        Way way = new Way(
                connections.revisionOf(to),
                policing.policerFor(verdict, Direction.DOWNLINK),
                end.teid(),
                peers.intern(end.address().withPort(GtpPacket.USER_PORT)),
                dscp);
        flows.put(key, way.revision(), way);
        return way;
    }

    private void forward(Way way, Octets octets) {
        if (policing.admit(way.policer(), Direction.DOWNLINK, octets.length())) {
            policing.passed(way.policer().meter(), Direction.DOWNLINK, octets.length());
            socket.enqueue(GtpPacket.encodeUserData(way.teid(), octets), way.peer(), way.dscp());
        }
    }
}
