package org.imstier.service.link;

import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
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
    private static final Duration LOOK_PAUSE = Duration.ofSeconds(1);

    private static final int PATIENT_LOOKS = 4;

    private final DiameterNode node;
    private final DiameterIdentity configured;
    private final MasterRegistry registry;
    /** Starting and stopping a link blocks. */
    private final Scheduler scheduler = new Scheduler("masters", 1);

    private volatile List<DiameterIdentity> others = List.of();
    private volatile int looksLeft = PATIENT_LOOKS;

    Masters(DiameterNode node, DiameterIdentity configured, MasterRegistry registry) {
        this.node = node;
        this.configured = configured;
        this.registry = registry;
    }

    public boolean includes(DiameterIdentity peer) {
        return peer.equals(configured) || others.contains(peer);
    }

    /** Whether it has linked to every master that it found when it started, or has waited long enough for that. */
    public boolean areGreeted() {
        return looksLeft <= 0;
    }

    @Override
    public void close() {
        scheduler.close();
    }

    DiameterIdentity configured() {
        return configured;
    }

    /** The configured one first. */
    List<DiameterIdentity> linked() {
        return Stream.concat(Stream.of(configured), others.stream())
                .filter(node::isOpen)
                .toList();
    }

    void watch() {
        scheduler.every(
                LOOK_PAUSE,
                () -> Futures.detach(
                        registry.list().thenAcceptAsync(this::follow, scheduler),
                        failure -> log.debug("The masters were not looked up: {}", Futures.describe(failure))));
    }

    /** A service whose configured peer is somebody else's PCRF or agent has no business with our masters. */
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
            looksLeft = others.stream().allMatch(node::isOpen) ? 0 : looksLeft - 1;
        }
    }
}
