package org.imstier.service.monitor;

import static com.google.common.base.Preconditions.checkArgument;

import java.time.Duration;
import org.imstier.service.settings.Settings;
import org.imstier.store.trace.TraceLimits;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/** See {@link TraceLimits}. */
@ConfigurationProperties(prefix = "tier.trace", ignoreUnknownFields = false)
record TraceSettings(
        @DefaultValue("1h") Duration retention,
        @DefaultValue("300") int events,
        @DefaultValue("200") int rate) {
    private static final int MOST_EVENTS = 5_000;

    TraceSettings {
        Settings.requirePositive(retention, "tier.trace.retention");
        checkArgument(events >= 1 && events <= MOST_EVENTS, "tier.trace.events must be 1 to %s", MOST_EVENTS);
        checkArgument(rate >= 0, "tier.trace.rate cannot be negative");
    }
}
