package org.imstier.diameter.node;

import static com.google.common.base.Preconditions.checkState;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import org.imstier.common.id.DiameterIdentity;

/**
 * The nodes of one process. A node whose configured peer has started here before it is linked to that peer in memory,
 * until either stops. Such a link needs no watchdog, and neither the allow-list nor TLS applies to it.
 */
public final class LocalNodes {
    private final Map<DiameterIdentity, Member> members = new HashMap<>();
    private final List<Pair> pairs = new ArrayList<>();

    private record Member(Links links, Executor loop) {}

    /** One node's end of a link. */
    private record End(Links links, MemoryCarrier carrier, Link link) {
        static End of(Member own, Member peer) {
            MemoryCarrier carrier = new MemoryCarrier(peer.loop());
            return new End(
                    own.links(),
                    carrier,
                    own.links().linkOver(carrier, peer.links().asNeighbour()));
        }
    }

    private record Pair(End client, End server) {
        /** The server is first, so that it can reach the client as soon as the client can send to it. */
        void open() {
            client.carrier().open(server.link());
            server.carrier().open(client.link());
            server.links().open(server.link());
            client.links().open(client.link());
        }

        void close() {
            for (End end : List.of(client, server)) {
                end.carrier().close();
                end.links().close(end.link(), "it was disconnected in order");
            }
        }

        boolean includes(Links node) {
            return client.links().equals(node) || server.links().equals(node);
        }
    }

    /** Adds a node, and links it to its peers that are here. Returns those that are elsewhere. */
    synchronized List<NodeConfiguration.Peer> join(Links links, Executor loop) {
        Member joining = new Member(links, loop);
        DiameterIdentity identity = links.node().origin().host();
        checkState(
                members.putIfAbsent(identity, joining) == null,
                "two services of this process are both named %s",
                identity);
        List<NodeConfiguration.Peer> elsewhere = new ArrayList<>();
        for (NodeConfiguration.Peer peer : links.node().peers()) {
            Member server = members.get(peer.identity());
            if (server == null || server.equals(joining)) {
                elsewhere.add(peer);
            } else {
                Pair pair = new Pair(End.of(joining, server), End.of(server, joining));
                pairs.add(pair);
                pair.open();
            }
        }
        return elsewhere;
    }

    synchronized void leave(Links links) {
        members.values().removeIf(member -> member.links().equals(links));
        List<Pair> closing = pairs.stream().filter(pair -> pair.includes(links)).toList();
        pairs.removeAll(closing);
        closing.forEach(Pair::close);
    }
}
