package org.imstier.service;

import static com.google.common.base.Preconditions.checkArgument;

import java.time.Duration;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * @param inFlight how many requests may always be in flight
 * @param drainTime how long a service that is told to stop waits for the requests in flight
 * @param warmUp how long a service that is starting may warm up
 */
@ConfigurationProperties(prefix = "tier.load", ignoreUnknownFields = false)
record LoadSettings(
        @DefaultValue("64") int inFlight,
        @DefaultValue("5s") Duration drainTime,
        @DefaultValue("500ms") Duration warmUp) {
    LoadSettings {
        checkArgument(inFlight > 0, "tier.load.in-flight must be at least 1");
        checkArgument(!drainTime.isNegative(), "tier.load.drain-time cannot be negative");
        checkArgument(!warmUp.isNegative(), "tier.load.warm-up cannot be negative");
    }
}
