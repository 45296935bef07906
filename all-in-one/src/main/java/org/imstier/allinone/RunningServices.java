package org.imstier.allinone;

import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.Executor;
import org.imstier.common.concurrent.Futures;
import org.imstier.service.SharedProcess;
import org.springframework.context.ConfigurableApplicationContext;

/** Starts services in waves, and stops the waves in reverse. Those of a wave start, and drain, side by side. */
final class RunningServices implements AutoCloseable {
    private final SharedProcess process;
    private final Deque<List<CompletableFuture<ConfigurableApplicationContext>>> waves = new ConcurrentLinkedDeque<>();

    RunningServices(SharedProcess process) {
        this.process = process;
    }

    /** @throws CompletionException if one has failed to start */
    void start(List<Lineup.Entry> wave) {
        List<CompletableFuture<ConfigurableApplicationContext>> starting = wave.stream()
                .map(entry -> CompletableFuture.supplyAsync(
                        () -> process.start(entry.service(), entry.settings()),
                        threadNamed(entry.service().name())))
                .toList();
        waves.push(starting);
        Futures.all(starting).join();
    }

    /** A service that is still starting is stopped once it has. */
    @Override
    public void close() {
        for (List<CompletableFuture<ConfigurableApplicationContext>> wave : waves) {
            Futures.all(wave.stream()
                            .map(service -> service.thenAcceptAsync(
                                            ConfigurableApplicationContext::close, threadNamed("stopping"))
                                    .exceptionally(neverStarted -> null))
                            .toList())
                    .join();
        }
        process.close();
    }

    /** The log shows the name, and so tells whose start a line belongs to. */
    private static Executor threadNamed(String name) {
        return task -> new Thread(task, name).start();
    }
}
