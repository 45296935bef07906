package org.imstier.diameter.node;

import java.util.List;
import java.util.Set;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.net.IpAddress;
import org.imstier.diameter.base.Application;
import org.imstier.diameter.base.Origin;
import org.jspecify.annotations.Nullable;

/**
 * Who a node is and whom it talks to.
 *
 * @param address where it listens, and the Host-IP-Address that it advertises unless it is the unspecified one
 * @param listenPort null for a node that accepts no connections
 * @param peers the peers that it connects to, and reconnects to
 * @param applications those that it advertises
 * @param otherRealms those that it serves beside its own
 */
public record NodeConfiguration(
        Origin origin,
        IpAddress address,
        @Nullable Integer listenPort,
        List<Peer> peers,
        Set<Application> applications,
        Supervision supervision,
        PeerAccess access,
        Set<DiameterIdentity> otherRealms) {
    /** What the master and the PDFs serve. */
    public static final Set<Application> TIER_APPLICATIONS = Set.of(Application.values());

    /** @param host an address, or a name that is resolved for each connection */
    public record Peer(DiameterIdentity identity, String host, int port) {}

    public NodeConfiguration {
        peers = List.copyOf(peers);
        applications = Set.copyOf(applications);
        otherRealms = Set.copyOf(otherRealms);
    }

    public NodeConfiguration(
            Origin origin,
            IpAddress address,
            @Nullable Integer listenPort,
            List<Peer> peers,
            Set<Application> applications,
            Supervision supervision,
            PeerAccess access) {
        this(origin, address, listenPort, peers, applications, supervision, access, Set.of());
    }

    public NodeConfiguration(Origin origin, IpAddress address, @Nullable Integer listenPort, List<Peer> peers) {
        this(origin, address, listenPort, peers, TIER_APPLICATIONS);
    }

    public NodeConfiguration(
            Origin origin,
            IpAddress address,
            @Nullable Integer listenPort,
            List<Peer> peers,
            Set<Application> applications) {
        this(origin, address, listenPort, peers, applications, Supervision.DEFAULT, PeerAccess.OPEN);
    }

    NodeConfiguration withPeers(List<Peer> others) {
        return new NodeConfiguration(
                origin, address, listenPort, others, applications, supervision, access, otherRealms);
    }

    NodeConfiguration onlyConnectingTo(Peer peer) {
        return new NodeConfiguration(
                origin, address, null, List.of(peer), applications, supervision, access, otherRealms);
    }
}
