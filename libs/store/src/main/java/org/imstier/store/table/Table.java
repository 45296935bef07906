package org.imstier.store.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.google.common.collect.Iterables;
import com.google.common.hash.Hashing;
import io.lettuce.core.Limit;
import io.lettuce.core.Range;
import io.lettuce.core.ZRange;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.imstier.common.concurrent.Futures;
import org.imstier.store.redis.Redis;
import org.imstier.store.redis.Script;

/**
 * Records of one kind, each with at most one timer. A record and its timer change together, so a timer outlives the
 * process that set it.
 *
 * <p>The records are spread over a fixed number of buckets. A bucket is a hash of records, a sorted set of timers and
 * one of index entries, under one hash tag.
 */
public final class Table<T> {
    /** The number of buckets is part of the stored format. */
    private static final int BUCKETS = 64;

    private static final List<Integer> ALL_BUCKETS =
            IntStream.range(0, BUCKETS).boxed().toList();
    private static final int DUE_PER_BUCKET = 100;
    private static final int CACHED_ROWS = 4_096;
    private static final int LONGEST_CACHED = 8_192;
    private static final Script WRITE = Script.load(Table.class, "write.lua");

    /** The rows that were last read or written. Another process may have changed any of them since. */
    private final Cache<String, Row<T>> recent = CacheBuilder.newBuilder()
            .concurrencyLevel(1)
            .maximumSize(CACHED_ROWS)
            .build();

    private final Redis redis;
    private final String name;
    private final RecordFormat<T> format;
    private final Function<T, Optional<Instant>> dueAt;
    private final Function<T, List<String>> terms;

    /** @param dueAt when a record next needs attention, if it does */
    public Table(Redis redis, String name, Class<T> type, Function<T, Optional<Instant>> dueAt) {
        this(redis, name, type, dueAt, value -> List.of());
    }

    /**
     * @param terms what {@link #keysWith} finds a record by. A table that has any cannot use {@link #overwrite} or
     *     {@link #erase}
     */
    public Table(
            Redis redis,
            String name,
            Class<T> type,
            Function<T, Optional<Instant>> dueAt,
            Function<T, List<String>> terms) {
        this.terms = terms;
        this.redis = redis;
        this.name = name;
        this.format = new RecordFormat<>(type);
        this.dueAt = dueAt;
    }

    public CompletableFuture<Row<T>> read(String key) {
        return redis.field(records(bucket(key)), key).thenApply(stored -> row(key, stored));
    }

    /** Reads a record that is seldom needed, by way of {@link Redis#coldFields}. */
    public CompletableFuture<Row<T>> readCold(String key) {
        return redis.coldFields(records(bucket(key)), List.of(key))
                .thenApply(found -> row(key, found.stream().findFirst()));
    }

    /**
     * The cached row, which may be out of date. A compare-and-set against it that succeeds proves that it was not, and
     * so spares the read.
     */
    public Optional<Row<T>> lastSeen(String key) {
        return Optional.ofNullable(recent.getIfPresent(key));
    }

    /** @return the new row, or a {@link ConflictException} */
    public CompletableFuture<Row<T>> write(Row<T> replaced, T value) {
        String stored = format.encode(value);
        return compareAndSet(replaced, stored, dueOf(value), terms.apply(value))
                .thenApply(done -> cached(new Row<>(replaced.key(), Optional.of(value), stored)));
    }

    /** @return the empty row, or a {@link ConflictException} */
    public CompletableFuture<Row<T>> delete(Row<T> replaced) {
        return compareAndSet(replaced, "", "", List.of()).thenApply(done -> cached(Row.absent(replaced.key())));
    }

    /** Writes without comparing, for a table that has one writer. */
    public CompletableFuture<Void> overwrite(String key, T value) {
        return compareAndSet(anyVersion(key), format.encode(value), dueOf(value), List.of());
    }

    /** Deletes without comparing, for a table that has one writer. */
    public CompletableFuture<Void> erase(String key) {
        return delete(anyVersion(key)).thenAccept(deleted -> {});
    }

    /**
     * The keys of the records that have a term. It asks every bucket, so that keeping the index costs a write no round
     * trip.
     */
    public CompletableFuture<List<String>> keysWith(String term) {
        String prefix = indexEntry(term, "");
        // The semicolon is the character after the colon.
        Range<String> entries = Range.create(prefix, prefix.replace(':', ';'));
        return fromEachBucket(bucket -> redis.call(commands -> commands.zrange(index(bucket), ZRange.byLex(entries))))
                .thenApply(found -> found.stream()
                        .map(entry -> entry.substring(prefix.length()))
                        .toList());
    }

    /**
     * Reads the whole table, for a process that keeps it in memory and is starting. The buckets are read in turn, so
     * that no reply runs out of time while others are decoded.
     */
    public CompletableFuture<List<Row<T>>> readAll() {
        List<Row<T>> rows = new ArrayList<>();
        return Futures.inSequence(
                        ALL_BUCKETS,
                        bucket -> redis.call(commands -> commands.hgetall(records(bucket)))
                                .thenAccept(all -> all.forEach((key, stored) -> rows.add(row(key, stored)))))
                .thenApply(done -> rows);
    }

    /** A bounded number of the keys whose timers have run out. */
    CompletableFuture<List<String>> due(Instant now) {
        return fromEachBucket(bucket -> redis.call(commands -> commands.zrange(
                timers(bucket),
                ZRange.byScore(Range.create(0L, now.toEpochMilli())).limit(Limit.from(DUE_PER_BUCKET)))));
    }

    Optional<Instant> dueAt(Row<T> row) {
        return row.value().flatMap(dueAt);
    }

    String name() {
        return name;
    }

    private CompletableFuture<Void> compareAndSet(Row<T> replaced, String stored, String due, List<String> newTerms) {
        int bucket = bucket(replaced.key());
        List<String> arguments = new ArrayList<>(List.of(replaced.key(), replaced.version(), stored, due));
        List<String> oldTerms = replaced.value().map(terms).orElse(List.of());
        Iterables.filter(oldTerms, term -> !newTerms.contains(term))
                .forEach(term -> arguments.add("-" + indexEntry(term, replaced.key())));
        Iterables.filter(newTerms, term -> !oldTerms.contains(term))
                .forEach(term -> arguments.add("+" + indexEntry(term, replaced.key())));
        return redis.runDurably(
                        WRITE,
                        List.of(records(bucket), timers(bucket), index(bucket)),
                        arguments.toArray(String[]::new))
                .thenAccept(written -> {
                    if (written.isEmpty()) {
                        recent.invalidate(replaced.key());
                        throw new ConflictException(name);
                    }
                });
    }

    private Row<T> cached(Row<T> row) {
        if (row.value().isPresent() && row.version().length() <= LONGEST_CACHED) {
            recent.put(row.key(), row);
        } else {
            recent.invalidate(row.key());
        }
        return row;
    }

    private String dueOf(T value) {
        return dueAt.apply(value)
                .map(instant -> Long.toString(instant.toEpochMilli()))
                .orElse("");
    }

    private Row<T> anyVersion(String key) {
        return new Row<>(key, Optional.empty(), "*");
    }

    private Row<T> row(String key, Optional<String> stored) {
        return cached(stored.map(text -> row(key, text)).orElseGet(() -> Row.absent(key)));
    }

    /** Decodes a record, unless the cached row has the same text. */
    private Row<T> row(String key, String stored) {
        return lastSeen(key)
                .filter(known -> known.version().equals(stored))
                .orElseGet(() -> new Row<>(key, Optional.of(format.decode(stored)), stored));
    }

    private static <E> CompletableFuture<List<E>> fromEachBucket(Function<Integer, CompletableFuture<List<E>>> read) {
        return Futures.all(ALL_BUCKETS.stream().map(read).toList())
                .thenApply(all -> all.stream().flatMap(List::stream).toList());
    }

    /** The form of an index entry is part of the stored format. */
    private static String indexEntry(String term, String key) {
        return Script.sha1(term) + ":" + key;
    }

    private static int bucket(String key) {
        return Math.floorMod(Hashing.crc32().hashString(key, UTF_8).asInt(), BUCKETS);
    }

    private String records(int bucket) {
        return "tier:{" + name + ":" + bucket + "}:records";
    }

    private String timers(int bucket) {
        return "tier:{" + name + ":" + bucket + "}:timers";
    }

    private String index(int bucket) {
        return "tier:{" + name + ":" + bucket + "}:index";
    }
}
