package org.imstier.service;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNullElse;

import com.google.common.primitives.Ints;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * @param inFlight how many requests may always be in flight
 * @param drainTime how long a service that is told to stop waits for the requests in flight
 * @param warmUp how long a service that is starting may warm up
 * @param loops how many event loops a master or a PDF spreads its work over; null for one to every two cores
 */
@ConfigurationProperties(prefix = "tier.load", ignoreUnknownFields = false)
record LoadSettings(
        @DefaultValue("64") int inFlight,
        @DefaultValue("5s") Duration drainTime,
        @DefaultValue("500ms") Duration warmUp,
        @Nullable Integer loops) {
    private static final int MOST_LOOPS_BY_DEFAULT = 4;

    LoadSettings {
        checkArgument(inFlight > 0, "tier.load.in-flight must be at least 1");
        checkArgument(loops == null || (loops >= 1 && loops <= 64), "tier.load.loops must be 1 to 64");
        checkArgument(!drainTime.isNegative(), "tier.load.drain-time cannot be negative");
        checkArgument(!warmUp.isNegative(), "tier.load.warm-up cannot be negative");
    }

    int loopsOn(int cores) {
        return requireNonNullElse(loops, Ints.constrainToRange(cores / 2, 1, MOST_LOOPS_BY_DEFAULT));
    }
}
