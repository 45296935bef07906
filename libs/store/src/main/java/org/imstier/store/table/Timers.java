package org.imstier.store.table;

import java.time.Clock;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Scheduler;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Wakes the owner of a table when a record's timer runs out. A periodic sweep finds every such record, whichever
 * process wrote it; {@link #watch} adds a punctual local timer. A wake-up is only a hint, and may come twice: the owner
 * reads the record again and decides. The record stays due until the owner changes it.
 */
public final class Timers<T> {
    private static final Logger log = LoggerFactory.getLogger(Timers.class);
    private static final Duration SWEEP_PAUSE = Duration.ofSeconds(1);
    /** Later timers are left to the sweep, so that long-lived records cost no memory here. */
    private static final Duration HORIZON = Duration.ofSeconds(10);

    private final Table<T> table;
    private final Scheduler scheduler;
    private final Clock clock;
    private final Function<String, CompletableFuture<?>> owner;
    private final Map<String, Scheduler.Timer> watched = new HashMap<>();
    private final Set<String> beingSwept = ConcurrentHashMap.newKeySet();

    public Timers(Table<T> table, Scheduler scheduler, Clock clock, Function<String, CompletableFuture<?>> owner) {
        this.table = table;
        this.scheduler = scheduler;
        this.clock = clock;
        this.owner = owner;
    }

    public void start() {
        scheduler.every(SWEEP_PAUSE, this::sweep);
    }

    /** Sets the local timer of a row that has just been written, in the place of the one that it had. */
    public synchronized void watch(Row<T> row) {
        String key = row.key();
        Optional.ofNullable(watched.remove(key)).ifPresent(Scheduler.Timer::cancel);
        table.dueAt(row)
                .map(due -> Duration.between(clock.instant(), due))
                .filter(delay -> delay.compareTo(HORIZON) < 0)
                // The extra millisecond covers a timer that runs on a slightly faster clock than the records do.
                .ifPresent(delay -> watched.put(key, scheduler.after(delay.plusMillis(1), () -> {
                    unwatch(key);
                    wake(key, () -> {});
                })));
    }

    private synchronized void unwatch(String key) {
        watched.remove(key);
    }

    private void sweep() {
        Futures.detach(
                table.due(clock.instant())
                        .thenAccept(keys -> keys.stream()
                                .filter(beingSwept::add)
                                .forEach(key -> wake(key, () -> beingSwept.remove(key)))),
                failure -> log.debug("The timers of {} were not swept: {}", table.name(), Futures.describe(failure)));
    }

    private void wake(String key, Runnable afterwards) {
        Futures.detach(
                Futures.attempt(() -> owner.apply(key).thenRun(() -> {}))
                        .whenComplete((done, failure) -> afterwards.run()),
                failure -> log.warn("A timer of {} will run again: {}", table.name(), Futures.describe(failure)));
    }
}
