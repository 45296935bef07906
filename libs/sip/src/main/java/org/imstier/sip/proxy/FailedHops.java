package org.imstier.sip.proxy;

import io.netty.util.concurrent.EventExecutor;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.imstier.sip.transaction.Alarm;
import org.imstier.sip.transport.Hop;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The servers that have failed lately. They are tried last, so that not every request waits for a dead one. */
final class FailedHops {
    private static final Logger log = LoggerFactory.getLogger(FailedHops.class);
    private static final Duration PENALTY_TIME = Duration.ofSeconds(30);

    private final EventExecutor loop;
    private final Map<Hop, Alarm> failed = new HashMap<>();

    FailedHops(EventExecutor loop) {
        this.loop = loop;
    }

    void add(Hop hop, String reason) {
        if (!failed.containsKey(hop)) {
            log.warn("{} is tried last for {} s: {}", hop, PENALTY_TIME.toSeconds(), reason);
        }
        add(hop);
    }

    void add(Hop hop) {
        if (!failed.containsKey(hop)) {
            Alarm expiry = new Alarm(loop);
            expiry.set(PENALTY_TIME, () -> failed.remove(hop));
            failed.put(hop, expiry);
        }
    }

    /** Forgives a hop that has responded: what it left unanswered before was only that one request. */
    void remove(Hop hop) {
        Alarm expiry = failed.isEmpty() ? null : failed.remove(hop);
        if (expiry != null) {
            expiry.clear();
        }
    }

    List<Hop> ordered(List<Hop> hops) {
        return failed.isEmpty()
                ? hops
                : hops.stream()
                        .sorted(Comparator.comparing(failed::containsKey))
                        .toList();
    }
}
