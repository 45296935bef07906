package org.imstier.diameter.node;

import io.netty.channel.Channel;
import io.netty.channel.group.ChannelGroup;
import io.netty.channel.group.DefaultChannelGroup;
import io.netty.util.concurrent.GlobalEventExecutor;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.monitor.Monitor;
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

    Link open(Neighbour neighbour, Channel channel) {
        DiameterIdentity peer = neighbour.identity();
        Link link = new Link(neighbour, channel, node.origin(), realms, handler, monitor);
        monitor.up(peer.name());
        handler.onOpen(neighbour);
        open.put(peer, link);
        log.info("The link to {} is open", peer);
        return link;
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

    Optional<Link> to(DiameterIdentity peer) {
        return Optional.ofNullable(open.get(peer));
    }
}
