package org.imstier.service;

import org.springframework.boot.context.properties.ConfigurationProperties;

/** @param uri such as {@code redis://:password@host:6379} */
@ConfigurationProperties(prefix = "tier.redis", ignoreUnknownFields = false)
record RedisSettings(String uri) {
    RedisSettings {
        Settings.require(uri, "tier.redis.uri");
    }
}
