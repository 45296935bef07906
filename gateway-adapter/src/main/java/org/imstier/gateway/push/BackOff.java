package org.imstier.gateway.push;

import com.google.common.collect.Comparators;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.ConcurrentMap;
import org.imstier.common.concurrent.ExpiringCaches;
import org.imstier.gateway.context.ApnAddress;

/** Spares an SGSN the notifications for a UE that could not be woken a moment ago. */
final class BackOff {
    private static final Duration LONGEST = Duration.ofMinutes(5);
    private static final int MAX_ADDRESSES = 100_000;

    private final Duration first;
    private final Clock clock;
    private final ConcurrentMap<ApnAddress, Pause> pauses;

    private record Pause(Duration length, Instant until) {}

    BackOff(Duration first, Clock clock) {
        this.first = first;
        this.clock = clock;
        this.pauses = ExpiringCaches.afterWrite(Comparators.max(first, LONGEST).multipliedBy(2), clock)
                .maximumSize(MAX_ADDRESSES)
                .<ApnAddress, Pause>build()
                .asMap();
    }

    boolean isPaused(ApnAddress apnAddress) {
        Pause pause = pauses.get(apnAddress);
        return pause != null && clock.instant().isBefore(pause.until());
    }

    void failed(ApnAddress apnAddress) {
        pauses.compute(apnAddress, (same, last) -> {
            Duration length = last == null
                    ? first
                    : Comparators.max(
                            first, Comparators.min(LONGEST, last.length().multipliedBy(2)));
            return new Pause(length, clock.instant().plus(length));
        });
    }

    void reset(ApnAddress apnAddress) {
        pauses.remove(apnAddress);
    }
}
