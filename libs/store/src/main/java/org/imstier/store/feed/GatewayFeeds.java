package org.imstier.store.feed;

import java.util.concurrent.CompletableFuture;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.store.redis.Redis;

/** The feed of each gateway that has no Diameter. */
public record GatewayFeeds(Redis redis) {

    public Feed of(DiameterIdentity gateway) {
        return new Feed(redis, "feed:" + gateway);
    }

    public CompletableFuture<Void> append(DiameterIdentity gateway, String type, String data) {
        return of(gateway).append(type, data);
    }
}
