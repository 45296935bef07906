package org.imstier.service.monitor;

import static java.util.Objects.requireNonNullElse;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.imstier.common.data.Text;
import org.imstier.store.status.PeerStatus;

/** The state and the last error of one protocol's peers. */
final class PeerTable {
    /** Bounds the peers that are down, since anyone can be refused under ever new names. */
    private static final int MAX_DOWN = 50;

    private static final Duration RETENTION = Duration.ofHours(1);

    private final String protocol;
    private final Clock clock;
    private final Map<String, PeerStatus> peers = new ConcurrentHashMap<>();

    PeerTable(String protocol, Clock clock) {
        this.protocol = protocol;
        this.clock = clock;
    }

    void up(String peer) {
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

    void profile(String peer, String profile) {
        peers.computeIfPresent(
                peer,
                (name, old) -> new PeerStatus(
                        protocol, name, old.up(), old.since(), old.lastError(), old.lastErrorAt(), profile));
    }

    /** @param mayBeUp false if the error shows that the peer is down */
    void error(String peer, String error, boolean mayBeUp) {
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

    List<PeerStatus> all() {
        forget(clock.instant());
        return peers.values().stream()
                .sorted(Comparator.comparing(PeerStatus::name))
                .toList();
    }

    private void forget(Instant now) {
        List<PeerStatus> down = peers.values().stream()
                .filter(peer -> !peer.up())
                .sorted(Comparator.comparing(PeerTable::lastChange).reversed())
                .toList();
        IntStream.range(0, down.size())
                .filter(rank -> rank >= MAX_DOWN
                        || lastChange(down.get(rank)).plus(RETENTION).isBefore(now))
                .mapToObj(down::get)
                .forEach(peer -> peers.remove(peer.name(), peer));
    }

    private static Instant lastChange(PeerStatus peer) {
        return requireNonNullElse(peer.lastErrorAt(), peer.since());
    }
}
