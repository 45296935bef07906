package org.imstier.diameter.node;

import io.netty.channel.Channel;
import io.netty.channel.group.ChannelGroup;
import io.netty.channel.group.DefaultChannelGroup;
import io.netty.util.concurrent.GlobalEventExecutor;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.monitor.Monitor;
import org.imstier.diameter.base.Application;
import org.imstier.diameter.base.Origin;
import org.imstier.diameter.base.OriginState;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A node's open links, by the identity of their peers. */
final class Links {
    private static final Logger log = LoggerFactory.getLogger(Links.class);

    private static final int MAX_CONNECTIONS = 2_000;

    private final NodeConfiguration node;
    private final OriginRealms realms;
    private final RequestHandler handler;
    private final Monitor monitor;
    private final Map<DiameterIdentity, Link> open = new ConcurrentHashMap<>();

    private final Map<DiameterIdentity, DiameterIdentity> realmsToShow = new ConcurrentHashMap<>();
    private final ChannelGroup connections = new DefaultChannelGroup(GlobalEventExecutor.INSTANCE);

    Links(NodeConfiguration node, RequestHandler handler, Monitor monitor) {
        this.monitor = monitor;
        this.node = node;
        this.realms = new OriginRealms(node);
        this.handler = handler;
    }

    long stateId() {
        return node.supervision().stateId();
    }

    /** Whether another connection may be opened. If not, this one is closed. */
    @SuppressWarnings("FutureReturnValueIgnored")
    boolean hasRoomFor(Channel connection) {
        boolean room = connections.size() < MAX_CONNECTIONS;
        if (!room) {
            log.warn("{} is turned away: {} connections are open", connection.remoteAddress(), MAX_CONNECTIONS);
            connection.close();
        }
        return room;
    }

    NodeConfiguration node() {
        return node;
    }

    DiameterIdentity realmShownTo(Neighbour neighbour) {
        return realms.shownTo(neighbour);
    }

    /** The realm for our CER to a configured peer, whose own is known only once it has answered one. */
    DiameterIdentity realmToOpenWith(DiameterIdentity peer) {
        return realmsToShow.getOrDefault(peer, node.origin().realm());
    }

    void openNextWith(DiameterIdentity peer, DiameterIdentity realm) {
        realmsToShow.put(peer, realm);
    }

    /** Notes a connection, which may never become a link. */
    void track(Channel connection) {
        connections.add(connection);
    }

    /** Closes every channel. An event loop that is stopped while busy can end without doing so. */
    void closeAll() {
        connections.close().awaitUninterruptibly();
    }

    /** What this node says of itself in a capabilities exchange. */
    Neighbour asNeighbour() {
        Origin origin = node.origin();
        return new Neighbour(
                origin,
                StackConfiguration.PRODUCT_NAME,
                node.applications().stream().map(Application::id).collect(Collectors.toUnmodifiableSet()),
                stateId() == 0 ? null : new OriginState(origin, origin.host() + ";", stateId()));
    }

    /** A link that is not in use until it is {@linkplain #open opened}. */
    Link linkOver(Carrier carrier, Neighbour neighbour) {
        return new Link(neighbour, carrier, node.origin(), realms, handler, monitor);
    }

    void open(Link link) {
        DiameterIdentity peer = link.peer();
        monitor.up(peer.name());
        handler.onOpen(link.neighbour());
        open.put(peer, link);
        log.info("The link to {} is open{}", peer, link.isInMemory() ? ", in memory" : "");
    }

    void close(Link link, String reason) {
        open.remove(link.peer(), link);
        link.closed();
        log.info("The link to {} is closed: {}", link.peer(), reason);
        failed(link.peer(), reason);
    }

    /** Reports a failed connection. The peer counts as down only if it has no other that is open. */
    void failed(DiameterIdentity peer, String reason) {
        if (open.containsKey(peer)) {
            monitor.error(peer.name(), reason);
        } else {
            monitor.down(peer.name(), reason);
        }
    }

    /** jdiameter refuses a second connection of a peer, but does not know of those that are linked in memory. */
    Optional<String> reasonToRefuse(DiameterIdentity claimed) {
        return to(claimed).filter(Link::isInMemory).map(link -> claimed + " is a service of this process");
    }

    Optional<Link> to(DiameterIdentity peer) {
        return Optional.ofNullable(open.get(peer));
    }
}
