package org.imstier.token.keys;

import java.time.Duration;
import org.imstier.service.settings.Settings;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * @param rotation how long a key signs
 * @param overlap how long its tokens stay good after that
 */
@ConfigurationProperties(prefix = "tier.token", ignoreUnknownFields = false)
record TokenSettings(
        @DefaultValue("30d") Duration rotation,
        @DefaultValue("24h") Duration overlap) {
    TokenSettings {
        Settings.requirePositive(rotation, "tier.token.rotation");
        Settings.requirePositive(overlap, "tier.token.overlap");
    }
}
