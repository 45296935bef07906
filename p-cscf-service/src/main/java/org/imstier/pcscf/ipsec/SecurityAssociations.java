package org.imstier.pcscf.ipsec;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Mailboxes;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.net.IpAddress;
import org.imstier.pcscf.pool.Pool;
import org.imstier.store.redis.Redis;
import org.imstier.store.table.ConflictException;
import org.imstier.store.table.Row;
import org.imstier.store.table.Table;
import org.imstier.store.table.Timers;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The sets of security associations in Redis, and those that this process sends on. It takes a UE's sets over when it
 * first needs them, which is how a registration outlives the process that made it.
 */
final class SecurityAssociations {
    private static final Logger log = LoggerFactory.getLogger(SecurityAssociations.class);

    /** What was received within this time before a crash can be replayed once after it. */
    private static final Duration SAVE_PAUSE = Duration.ofSeconds(1);

    private static final Duration EVICTION_PAUSE = Duration.ofMinutes(1);

    private final Table<SaSets> table;
    private final Timers<SaSets> timers;
    private final Mailboxes<IpAddress> mailboxes;
    private final Scheduler loop;
    private final Clock clock;
    private final Map<IpAddress, Held> held = new HashMap<>();
    private final Set<IpAddress> unsaved = new HashSet<>();
    private Consumer<SaSet> onDropped = set -> {};

    /** @param numbers by the id of their set */
    private record Held(Row<SaSets> row, Map<Long, SequenceNumbers> numbers) {
        SaSets sets() {
            return row.value().orElse(SaSets.NONE);
        }
    }

    SecurityAssociations(Pool pool, Redis redis, Scheduler loop, Clock clock) {
        this.table = new Table<>(redis, pool.qualify("security-associations"), SaSets.class, SaSets::dueAt);
        this.timers = new Timers<>(table, loop, clock, key -> expire(IpAddress.of(key)));
        this.mailboxes = new Mailboxes<>(loop);
        this.loop = loop;
        this.clock = clock;
    }

    /** @param dropped is called for each set that this process has held and holds no longer */
    void start(Consumer<SaSet> dropped) {
        onDropped = dropped;
        timers.start();
        loop.every(SAVE_PAUSE, this::save);
        // Another replica's timer may have been the one to delete them.
        loop.every(
                EVICTION_PAUSE,
                () -> held.keySet().stream()
                        .filter(ue -> known(ue).all().isEmpty())
                        .forEach(unsaved::add));
    }

    /** The sets that this process holds, without those that have expired. */
    SaSets known(IpAddress ue) {
        Held own = held.get(ue);
        return own == null ? SaSets.NONE : own.sets().at(clock.instant());
    }

    /** @param set one that is {@link #known} */
    SequenceNumbers numbers(IpAddress ue, SaSet set) {
        return requireNonNull(requireNonNull(held.get(ue)).numbers().get(set.id()));
    }

    void saveSoon(IpAddress ue) {
        unsaved.add(ue);
    }

    /** Makes all of a UE's sets known. */
    CompletableFuture<Void> load(IpAddress ue) {
        return change(ue, UnaryOperator.identity());
    }

    /** Completes on the event loop, once the change is stored and known. */
    CompletableFuture<Void> change(IpAddress ue, UnaryOperator<SaSets> change) {
        return mailboxes.submit(
                ue,
                () -> loop.retrying(
                        2, Duration.ofMillis(1), ConflictException.class::isInstance, () -> readAndWrite(ue, change)));
    }

    private CompletableFuture<Void> readAndWrite(IpAddress ue, UnaryOperator<SaSets> change) {
        return table.read(ue.toString()).thenComposeAsync(row -> write(ue, row, change), loop);
    }

    private CompletableFuture<Void> write(IpAddress ue, Row<SaSets> row, UnaryOperator<SaSets> change) {
        Instant now = clock.instant();
        Map<Long, SequenceNumbers> former = held.containsKey(ue) ? held.get(ue).numbers() : Map.of();
        Map<Long, SequenceNumbers> numbers = new HashMap<>();
        SaSets changed = change.apply(row.value().orElse(SaSets.NONE).at(now)).map(set -> {
            SequenceNumbers own = Optional.ofNullable(former.get(set.id()))
                    .filter(known -> !known.isOvertakenBy(set.counters()))
                    .orElseGet(() -> new SequenceNumbers(set, now));
            numbers.put(set.id(), own);
            return set.with(own.reserve());
        });
        return store(row, changed).thenAcceptAsync(written -> hold(ue, new Held(written, numbers)), loop);
    }

    private CompletableFuture<Row<SaSets>> store(Row<SaSets> row, SaSets sets) {
        if (row.value().orElse(SaSets.NONE).equals(sets)) {
            return completedFuture(row);
        }
        return sets.all().isEmpty() ? table.delete(row) : table.write(row, sets);
    }

    private void hold(IpAddress ue, Held now) {
        Held before = held.get(ue);
        if (before != null) {
            before.sets()
                    .without(set -> now.numbers().containsKey(set.id()))
                    .all()
                    .forEach(onDropped);
        }
        if (now.numbers().isEmpty()) {
            held.remove(ue);
        } else {
            held.put(ue, now);
        }
    }

    /** Every replica hears of a timer, and one that does not send on the sets must not take them over. */
    private CompletableFuture<?> expire(IpAddress ue) {
        Function<Row<SaSets>, CompletableFuture<Void>> dropExpired = row ->
                store(row, row.value().orElse(SaSets.NONE).at(clock.instant())).thenAccept(written -> {});
        return mailboxes.submit(
                ue,
                () -> held.containsKey(ue)
                        ? readAndWrite(ue, UnaryOperator.identity())
                        : table.read(ue.toString()).thenCompose(dropExpired));
    }

    /** Stores the sequence numbers by compare-and-set on the held row, and reads only if that fails. */
    private void save() {
        List<IpAddress> due = List.copyOf(unsaved);
        unsaved.clear();
        for (IpAddress ue : due) {
            Futures.detach(
                    mailboxes.submit(
                            ue,
                            () -> Optional.ofNullable(held.get(ue))
                                    .map(own -> write(ue, own.row(), UnaryOperator.identity())
                                            .exceptionallyCompose(stale -> readAndWrite(ue, UnaryOperator.identity())))
                                    .orElse(Futures.done())),
                    failure -> loop.execute(() -> {
                        log.debug("The sequence numbers of {} will be stored later: {}", ue, Futures.describe(failure));
                        unsaved.add(ue);
                    }));
        }
    }
}
