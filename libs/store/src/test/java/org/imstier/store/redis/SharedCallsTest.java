package org.imstier.store.redis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.imstier.common.concurrent.UnavailableException;
import org.imstier.store.RealRedis;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class SharedCallsTest {
    @RegisterExtension
    static final RealRedis REDIS = new RealRedis();

    private static final Script SCRIPT = SharedCalls.scriptOf(SharedCallsTest.class, "nothing.lua", "echo", "broken");

    @Test
    void theOperationsOfOneTurnShareACallAndOneThatFailsDoesSoAlone() {
        AtomicInteger scriptCalls = new AtomicInteger();
        SharedCalls calls = new SharedCalls(REDIS.redis(), arguments -> {
            scriptCalls.incrementAndGet();
            return REDIS.redis().run(SCRIPT, List.of("key"), arguments);
        });

        List<CompletableFuture<List<String>>> replies = CompletableFuture.supplyAsync(
                        () -> List.of(
                                calls.run("echo", "-", "2"),
                                calls.run("broken"),
                                calls.run("echo"),
                                calls.run("echo", "", "\u00e9")),
                        REDIS.redis().loop())
                .join();

        assertThat(List.of(
                        replies.get(0).join(),
                        replies.get(2).join(),
                        replies.get(3).join()))
                .containsExactly(List.of("-", "2"), List.of(), List.of("", "\u00e9"));
        assertThatThrownBy(replies.get(1)::join)
                .hasCauseInstanceOf(UnavailableException.class)
                .hasMessageContaining("not an integer");
        assertThat(scriptCalls).hasValue(1);
    }
}
