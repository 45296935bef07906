package org.imstier.store.table;

import static com.google.common.collect.Lists.partition;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.data.Octets;
import org.imstier.store.redis.Operation;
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
    private static final String ANY_VERSION = "*";
    private static final Script BUCKET =
            Script.module(Table.class, List.of("bucket.lua"), "read", "write", "all", "due", "indexed");

    /** The keys of each bucket, as bucket.lua takes them. */
    private final List<List<String>> keys;

    private final RowCache<T> cache;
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
        this.cache = new RowCache<>(format);
        this.keys = ALL_BUCKETS.stream()
                .map(bucket -> "tier:{" + name + ":" + bucket + "}:")
                .map(tag -> List.of(tag + "records", tag + "timers", tag + "index"))
                .toList();
    }

    public CompletableFuture<Row<T>> read(String key) {
        return redis.perform(operation(bucket(key), "read", List.of(key)))
                .thenApply(reply -> cache.read(key, reply.values().get(0)));
    }

    /** Reads a record that is seldom needed, by way of {@link Redis#coldField}. */
    public CompletableFuture<Row<T>> readCold(String key) {
        return redis.coldField(keys.get(bucket(key)).get(0), key)
                .thenApply(stored -> cache.read(key, stored.orElse(Octets.EMPTY)));
    }

    /**
     * The cached row, which may be out of date. A compare-and-set against it that succeeds proves that it was not, and
     * so spares the read.
     */
    public Optional<Row<T>> lastSeen(String key) {
        return cache.get(key);
    }

    /** @return the new row, or a {@link ConflictException} */
    public CompletableFuture<Row<T>> write(Row<T> replaced, T value) {
        return commit(replaced, Optional.of(value), List.of(), List.of()).thenApply(this::rowOf);
    }

    /** @return the empty row, or a {@link ConflictException} */
    public CompletableFuture<Row<T>> delete(Row<T> replaced) {
        return commit(replaced, Optional.empty(), List.of(), List.of()).thenApply(this::rowOf);
    }

    /**
     * Writes or deletes by compare-and-set, with other operations in the same round trip. If the value is the stored
     * one, nothing is written, and the commit only proves that it is.
     *
     * @param conditions each returns nothing if it holds
     * @param effects follow the write, and return nothing
     */
    public CompletableFuture<Commit<T>> commit(
            Row<T> replaced, Optional<T> value, List<Operation> conditions, List<Operation> effects) {
        Octets stored = encode(value);
        List<Operation> sequence = new ArrayList<>(conditions);
        sequence.add(writing(replaced, value, stored));
        sequence.addAll(effects);
        return redis.performDurably(sequence).thenApply(reply -> {
            if (reply.position() < conditions.size()) {
                return new Commit.Unmet<>(reply.position());
            }
            return reply.position() == conditions.size()
                    ? new Commit.Conflict<>(
                            cache.read(replaced.key(), reply.values().get(0)))
                    : new Commit.Done<>(cache.put(replaced.key(), value, stored));
        });
    }

    /** Writes without comparing, for a table that has one writer. */
    public CompletableFuture<Void> overwrite(String key, T value) {
        return replace(key, Optional.of(value));
    }

    /** Deletes without comparing, for a table that has one writer. */
    public CompletableFuture<Void> erase(String key) {
        return replace(key, Optional.empty());
    }

    /**
     * The keys of the records that have a term. It asks every bucket, so that keeping the index costs a write no round
     * trip.
     */
    public CompletableFuture<List<String>> keysWith(String term) {
        String prefix = indexEntry(term, "");
        // The semicolon is the character after the colon.
        return fromEachBucket("indexed", List.of("[" + prefix, "(" + prefix.replace(':', ';')))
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
                        bucket -> redis.perform(operation(bucket, "all", List.of()))
                                .thenAccept(reply -> {
                                    for (List<Octets> field : partition(reply.values(), 2)) {
                                        Octets stored = field.get(1);
                                        rows.add(new Row<>(
                                                field.get(0).toUtf8(),
                                                Optional.of(format.decode(stored)),
                                                RecordFormat.versionOf(stored)));
                                    }
                                }))
                .thenApply(done -> rows);
    }

    /** A bounded number of the keys whose timers have run out. */
    CompletableFuture<List<String>> due(Instant now) {
        return fromEachBucket("due", List.of(Long.toString(now.toEpochMilli()), Integer.toString(DUE_PER_BUCKET)));
    }

    Optional<Instant> dueAt(Row<T> row) {
        return row.value().flatMap(dueAt);
    }

    String name() {
        return name;
    }

    private CompletableFuture<Void> replace(String key, Optional<T> value) {
        cache.remove(key);
        Operation write = writing(new Row<>(key, Optional.empty(), ANY_VERSION), value, encode(value));
        return redis.performDurably(List.of(write)).thenAccept(written -> {});
    }

    private Operation writing(Row<T> replaced, Optional<T> value, Octets stored) {
        String key = replaced.key();
        List<String> oldTerms = replaced.value().map(terms).orElse(List.of());
        List<String> newTerms = value.map(terms).orElse(List.of());
        String due = value.flatMap(dueAt)
                .map(time -> Long.toString(time.toEpochMilli()))
                .orElse("");
        return operation(
                bucket(key),
                "write",
                List.of(
                        key,
                        RecordFormat.startOf(replaced.version()),
                        stored,
                        due,
                        indexEntries(newTerms, oldTerms, key),
                        indexEntries(oldTerms, newTerms, key)));
    }

    private Octets encode(Optional<T> value) {
        return value.isEmpty() ? Octets.EMPTY : format.encode(value.get(), redis.format());
    }

    private Row<T> rowOf(Commit<T> commit) {
        if (commit instanceof Commit.Done<T> done) {
            return done.row();
        }
        throw new ConflictException(name);
    }

    private CompletableFuture<List<String>> fromEachBucket(String function, List<String> arguments) {
        return Futures.all(ALL_BUCKETS.stream()
                        .map(bucket -> redis.perform(operation(bucket, function, arguments)))
                        .toList())
                .thenApply(all ->
                        all.stream().flatMap(reply -> reply.strings().stream()).toList());
    }

    private Operation operation(int bucket, String function, List<?> arguments) {
        return new Operation(BUCKET, keys.get(bucket), function, arguments);
    }

    private static List<String> indexEntries(List<String> terms, List<String> except, String key) {
        List<String> entries = new ArrayList<>();
        for (String term : terms) {
            if (!except.contains(term)) {
                entries.add(indexEntry(term, key));
            }
        }
        return entries;
    }

    /** The form of an index entry is part of the stored format. */
    private static String indexEntry(String term, String key) {
        return Script.sha1(term) + ":" + key;
    }

    private static int bucket(String key) {
        CRC32 checksum = new CRC32();
        checksum.update(key.getBytes(UTF_8));
        return (int) (checksum.getValue() % BUCKETS);
    }
}
