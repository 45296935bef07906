package org.imstier.gtp.path;

import com.google.common.cache.CacheBuilder;
import com.google.common.collect.Comparators;
import java.time.Duration;
import java.util.Collections;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentMap;
import org.imstier.common.net.IpAddress;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.codec.MessageType;
import org.imstier.gtp.extension.Extension;

/** What each peer has said of itself. */
final class PeerStates {
    private static final int MAX_PEERS = 10_000;

    private final PathSettings settings;
    private final ConcurrentMap<IpAddress, Integer> restartCounters = bounded();
    private final ConcurrentMap<IpAddress, Duration> waitTimes = bounded();
    private final Set<IpAddress> extensionUsers = Collections.newSetFromMap(bounded());

    /** What a message's Recovery IE shows. */
    enum Recovery {
        SAME,
        FIRST,
        RESTARTED
    }

    PeerStates(PathSettings settings) {
        this.settings = settings;
    }

    Recovery noteRestartCounter(IpAddress peer, int counter) {
        Integer known = restartCounters.put(peer, counter);
        if (known == null || known == counter) {
            return known == null ? Recovery.FIRST : Recovery.SAME;
        }
        waitTimes.remove(peer);
        extensionUsers.remove(peer);
        return Recovery.RESTARTED;
    }

    /** How long the sender of this request waits. A wait time of zero stands for none. */
    Duration noteRequest(IpAddress peer, GtpMessage request) {
        if (!settings.extensions().in(request).isEmpty()) {
            extensionUsers.add(peer);
        }
        Optional<Duration> given = settings.extensions()
                .find(request, Extension.WaitTime.class)
                .map(wait -> Comparators.min(wait.value(), PathSettings.LONGEST_WAIT));
        if (request.type() == MessageType.ECHO_REQUEST) {
            given.ifPresent(wait -> waitTimes.compute(peer, (same, old) -> wait.isZero() ? null : wait));
        }
        return given.filter(wait -> !wait.isZero())
                .orElseGet(() -> waitTimes.getOrDefault(peer, settings.responseTime()));
    }

    boolean knowsExtensions(IpAddress peer) {
        return extensionUsers.contains(peer)
                || settings.extensionPeers().stream().anyMatch(range -> range.contains(peer));
    }

    private static <V> ConcurrentMap<IpAddress, V> bounded() {
        return CacheBuilder.newBuilder()
                .maximumSize(MAX_PEERS)
                .<IpAddress, V>build()
                .asMap();
    }
}
