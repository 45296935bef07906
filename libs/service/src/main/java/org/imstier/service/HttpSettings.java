package org.imstier.service;

import org.imstier.service.http.BearerKey;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;

/** @param key the bearer key that every request but a health probe must carry; without one, none is served */
@ConfigurationProperties(prefix = "tier.http", ignoreUnknownFields = false)
record HttpSettings(@Nullable BearerKey key) {}
