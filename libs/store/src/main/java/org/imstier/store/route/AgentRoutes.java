package org.imstier.store.route;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.store.redis.Redis;
import org.imstier.store.redis.Script;

/** Keeps the return routes in Redis, so that every master knows what one has learnt. */
public record AgentRoutes(Redis redis) implements ReturnRoutes {
    private static final int MAX_AGENTS = 4;
    private static final Duration RETENTION = Duration.ofDays(30);
    private static final Script LEARN = Script.load(AgentRoutes.class, "learn.lua");

    @Override
    public CompletableFuture<Void> learn(DiameterIdentity node, DiameterIdentity agent) {
        return redis.run(
                        LEARN,
                        List.of(key(node)),
                        agent.name(),
                        Integer.toString(MAX_AGENTS),
                        Long.toString(RETENTION.toMillis()))
                .thenAccept(reply -> {});
    }

    @Override
    public CompletableFuture<List<DiameterIdentity>> agentsOf(DiameterIdentity node) {
        return redis.call(commands -> commands.lrange(key(node), 0, -1))
                .thenApply(names -> names.stream().map(DiameterIdentity::new).toList());
    }

    private static String key(DiameterIdentity node) {
        return "tier:{route:" + node + "}";
    }
}
