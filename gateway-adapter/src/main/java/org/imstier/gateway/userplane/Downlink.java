package org.imstier.gateway.userplane;

import com.google.common.base.Ticker;
import java.util.concurrent.Executor;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import org.imstier.common.data.Lists;
import org.imstier.common.data.Octets;
import org.imstier.common.id.Apn;
import org.imstier.gateway.apn.AccessPoints;
import org.imstier.gateway.context.PdnConnection;
import org.imstier.gateway.context.PdpContext;
import org.imstier.gtp.codec.GtpPacket;
import org.imstier.gtp.codec.Teid;
import org.imstier.gtp.ip.IpPacket;
import org.imstier.gtp.path.Datagrams;
import org.imstier.gtp.tunnel.TunnelEnd;
import org.imstier.policy.media.Direction;

/** Takes packets to their UEs' tunnels. */
public final class Downlink {
    private final Datagrams socket;
    private final ForwardingTable table;
    private final AccessPoints accessPoints;
    private final Enforcement enforcement;
    private final Executor executor;
    private final Fragments fragments;
    private final ReadWriteLock order = new ReentrantReadWriteLock();
    private volatile Detour detour = (apn, packet, octets, to) -> false;

    public Downlink(
            Datagrams socket,
            ForwardingTable table,
            AccessPoints accessPoints,
            Enforcement enforcement,
            Executor executor,
            Ticker ticker) {
        this.socket = socket;
        this.table = table;
        this.accessPoints = accessPoints;
        this.enforcement = enforcement;
        this.executor = executor;
        this.fragments = new Fragments(ticker);
    }

    public void setDetour(Detour detour) {
        this.detour = detour;
    }

    /** Takes a packet as from the APN's packet network. */
    public void deliver(Apn apn, Octets octets) {
        IpPacket packet = IpPacket.decode(octets).orElse(null);
        if (packet == null || !route(apn, fragments.complete(apn, packet), octets)) {
            dropped(packet == null ? Drop.MALFORMED : Drop.NO_ROUTE);
        }
    }

    /** Runs a task such that no packet which comes meanwhile overtakes those that it delivers. */
    public void inOrder(Runnable task) {
        executor.execute(() -> {
            order.writeLock().lock();
            try {
                task.run();
            } finally {
                order.writeLock().unlock();
            }
        });
    }

    public void send(TunnelEnd to, Octets packet) {
        socket.send(GtpPacket.encodeUserData(to.teid(), packet), to.address().withPort(GtpPacket.USER_PORT));
    }

    /** Counts a packet that was of no context. */
    public void dropped(Drop reason) {
        enforcement.dropped(null, Direction.DOWNLINK, reason);
    }

    /** Sends the router advertisement of a connection that has IPv6. */
    public void advertise(PdnConnection connection) {
        PdpContext context = Lists.find(connection.contexts(), PdpContext::isDefault)
                .orElse(connection.contexts().get(0));
        connection
                .access()
                .ipv6()
                .ifPresent(ue -> send(
                        context.downlinkEnd(),
                        RouterAdvertisements.of(ue, context.shared().isPresent())));
    }

    /** @return false if the packet is for no UE */
    boolean route(Apn apn, IpPacket packet, Octets octets) {
        order.readLock().lock();
        try {
            return routeInOrder(apn, packet, octets);
        } finally {
            order.readLock().unlock();
        }
    }

    private boolean routeInOrder(Apn apn, IpPacket packet, Octets octets) {
        Bearers to = table.byAddress(apn, packet.destination());
        if (detour.takes(apn, packet, octets, to == null ? null : to.connection())) {
            return true;
        }
        if (to != null) {
            toContext(to, packet, octets);
        }
        return to != null;
    }

    private void toContext(Bearers to, IpPacket packet, Octets octets) {
        Classifier.Verdict verdict = Classifier.downlink(to.all(), packet);
        if (enforcement.admit(verdict, Direction.DOWNLINK, octets.length())) {
            Bearer bearer = verdict.bearer();
            // A tunnel of its own has a QoS of its own. In a shared one, only the outer header can tell packets apart.
            int dscp = !bearer.isShared()
                    ? 0
                    : accessPoints
                            .find(to.apn())
                            .map(accessPoint -> accessPoint.dscp().outerOf(packet.trafficClass() >> 2))
                            .orElse(0);
            enforcement.passed(bearer, Direction.DOWNLINK, octets.length());
            socket.send(GtpPacket.encodeUserData(new Teid(bearer.downlinkTeid()), octets), bearer.sgsn(), dscp);
        }
    }
}
