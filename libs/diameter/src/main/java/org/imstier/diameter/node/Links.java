package org.imstier.diameter.node;

import io.netty.channel.Channel;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.diameter.base.Origin;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A node's open links, by the identity of their peers. */
final class Links {
    private static final Logger log = LoggerFactory.getLogger(Links.class);

    private final Origin origin;
    private final RequestHandler handler;
    private final Map<DiameterIdentity, Link> open = new ConcurrentHashMap<>();

    Links(Origin origin, RequestHandler handler) {
        this.origin = origin;
        this.handler = handler;
    }

    Link open(DiameterIdentity peer, Channel channel) {
        Link link = new Link(peer, channel, origin, handler);
        open.put(peer, link);
        log.info("The link to {} is open", peer);
        return link;
    }

    void close(Link link) {
        open.remove(link.peer(), link);
        link.closed();
        log.info("The link to {} is closed", link.peer());
    }

    Optional<Link> to(DiameterIdentity peer) {
        return Optional.ofNullable(open.get(peer));
    }
}
