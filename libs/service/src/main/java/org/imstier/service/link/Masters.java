package org.imstier.service.link;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.diameter.node.DiameterNode;
import org.imstier.diameter.node.NodeConfiguration;
import org.imstier.store.route.MasterRegistry;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The configured master, and the others that have announced themselves beside it. */
public final class Masters implements AutoCloseable {
    private static final Logger log = LoggerFactory.getLogger(Masters.class);
    private static final Duration POLL_INTERVAL = Duration.ofSeconds(1);

    /** A PDF is not ready until the masters are greeted. */
    private static final Duration STARTUP_POLL_INTERVAL = Duration.ofMillis(125);

    private static final int MAX_STARTUP_POLLS = 32;

    private final DiameterNode node;
    private final DiameterIdentity configured;
    private final MasterRegistry registry;
    /** A thread of its own, since starting and stopping a link blocks. */
    private final Scheduler scheduler = new Scheduler("masters", 1);

    private volatile List<DiameterIdentity> others = List.of();
    private volatile int pollsLeft = MAX_STARTUP_POLLS;

    Masters(DiameterNode node, DiameterIdentity configured, MasterRegistry registry) {
        this.node = node;
        this.configured = configured;
        this.registry = registry;
    }

    public boolean includes(DiameterIdentity peer) {
        return peer.equals(configured) || others.contains(peer);
    }

    /** Whether this node has linked to every master that it found at its start, or has waited long enough for that. */
    public boolean areGreeted() {
        return pollsLeft <= 0;
    }

    @Override
    public void close() {
        scheduler.close();
    }

    DiameterIdentity configured() {
        return configured;
    }

    /** The masters that have an open link, the configured one first. */
    List<DiameterIdentity> linked() {
        List<DiameterIdentity> linked = new ArrayList<>(others);
        linked.add(0, configured);
        linked.removeIf(master -> !node.isOpen(master));
        return linked;
    }

    void watch() {
        scheduler.after(areGreeted() ? POLL_INTERVAL : STARTUP_POLL_INTERVAL, this::watch);
        Futures.detach(
                registry.list().thenAcceptAsync(this::follow, scheduler),
                failure -> log.debug("The masters were not looked up: {}", Futures.describe(failure)));
    }

    /**
     * Links to the announced masters, unless the configured peer is not among them and so is somebody else's PCRF or
     * agent.
     */
    private synchronized void follow(List<MasterRegistry.Entry> announced) {
        boolean ours = announced.stream().anyMatch(master -> master.identity().equals(configured));
        List<NodeConfiguration.Peer> peers = announced.stream()
                .filter(master -> ours && !master.identity().equals(configured))
                .filter(master -> master.live() || node.isOpen(master.identity()))
                .map(master -> new NodeConfiguration.Peer(master.identity(), master.host(), master.port()))
                .toList();
        others = peers.stream().map(NodeConfiguration.Peer::identity).toList();
        node.connectAlsoTo(peers);
        if (!areGreeted() && !linked().isEmpty()) {
            pollsLeft = others.stream().allMatch(node::isOpen) ? 0 : pollsLeft - 1;
        }
    }
}
