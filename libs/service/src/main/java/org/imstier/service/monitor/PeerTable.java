package org.imstier.service.monitor;

import static java.util.Objects.requireNonNullElse;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.imstier.common.data.Text;
import org.imstier.common.monitor.Monitor;
import org.imstier.store.status.PeerStatus;

/** The half of a protocol's monitor that keeps the state and the last error of each peer. */
abstract class PeerTable implements Monitor {
    /** Bounds the peers that are down, since anyone can be refused under ever new names. */
    private static final int MAX_DOWN = 50;

    private static final Duration RETENTION = Duration.ofHours(1);

    final String protocol;
    private final Clock clock;
    private final Map<String, PeerStatus> peers = new ConcurrentHashMap<>();

    PeerTable(String protocol, Clock clock) {
        this.protocol = protocol;
        this.clock = clock;
    }

    @Override
    public void up(String peer) {
        PeerStatus known = peers.get(peer);
        if (known == null || !known.up()) {
            peers.compute(
                    peer,
                    (name, old) -> old == null
                            ? new PeerStatus(protocol, name, true, clock.instant(), null, null)
                            : new PeerStatus(
                                    protocol, name, true, clock.instant(), old.lastError(), old.lastErrorAt()));
        }
    }

    @Override
    public void profile(String peer, String profile) {
        peers.computeIfPresent(
                peer,
                (name, old) -> new PeerStatus(
                        protocol, name, old.up(), old.since(), old.lastError(), old.lastErrorAt(), profile));
    }

    @Override
    public void down(String peer, String error) {
        error(peer, error, false);
    }

    @Override
    public void error(String peer, String error) {
        error(peer, error, true);
    }

    /** @param mayBeUp false if the error shows that the peer is down */
    private void error(String peer, String error, boolean mayBeUp) {
        Instant now = clock.instant();
        peers.compute(Text.printable(peer), (name, old) -> {
            boolean up = mayBeUp && old != null && old.up();
            return new PeerStatus(
                    protocol,
                    name,
                    up,
                    old != null && old.up() == up ? old.since() : now,
                    Text.printable(error),
                    now,
                    old == null ? null : old.profile());
        });
        forget(now);
    }

    List<PeerStatus> peers() {
        forget(clock.instant());
        return peers.values().stream()
                .sorted(Comparator.comparing(PeerStatus::name))
                .toList();
    }

    private void forget(Instant now) {
        peers.values()
                .removeIf(peer -> !peer.up() && lastChange(peer).plus(RETENTION).isBefore(now));
        peers.values().stream()
                .filter(peer -> !peer.up())
                .sorted(Comparator.comparing(PeerTable::lastChange).reversed())
                .skip(MAX_DOWN)
                .forEach(peer -> peers.remove(peer.name(), peer));
    }

    private static Instant lastChange(PeerStatus peer) {
        return requireNonNullElse(peer.lastErrorAt(), peer.since());
    }
}
