package org.imstier.store.table;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.store.RealRedis;
import org.imstier.store.redis.Redis;
import org.imstier.store.redis.StoredFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class TableTest {
    @RegisterExtension
    static final RealRedis REDIS = new RealRedis();

    record Note(String text, Instant due) {}

    private final Table<Note> table =
            new Table<>(REDIS.redis(), "notes", Note.class, note -> Optional.ofNullable(note.due()));

    @Test
    void aWriterThatMissedAChangeCannotOverwriteIt() {
        Row<Note> stale = table.write(Row.absent("k"), new Note("first", null)).join();
        table.write(stale, new Note("second", null)).join();

        assertThatThrownBy(table.write(stale, new Note("late", null))::join)
                .hasCauseInstanceOf(ConflictException.class);
        assertThatThrownBy(table.delete(stale)::join).hasCauseInstanceOf(ConflictException.class);
        assertThatThrownBy(table.write(Row.absent("k"), new Note("new", null))::join)
                .hasCauseInstanceOf(ConflictException.class);
        assertThat(table.read("k").join().value()).hasValue(new Note("second", null));
    }

    @Test
    void whatWasLastSeenServesForAWriteUntilAnotherProcessHasWritten() {
        Table<Note> other = new Table<>(REDIS.redis(), "notes", Note.class, note -> Optional.empty());
        table.write(Row.absent("k"), new Note("first", null)).join();
        table.write(table.lastSeen("k").orElseThrow(), new Note("second", null)).join();
        other.write(other.read("k").join(), new Note("theirs", null)).join();

        assertThatThrownBy(table.write(table.lastSeen("k").orElseThrow(), new Note("stale", null))::join)
                .hasCauseInstanceOf(ConflictException.class);
        assertThat(table.lastSeen("k").flatMap(Row::value)).hasValue(new Note("theirs", null));
        assertThat(table.read("k").join().value()).hasValue(new Note("theirs", null));
        table.delete(table.lastSeen("k").orElseThrow()).join();
        assertThat(table.lastSeen("k")).isEmpty();
    }

    @Test
    void processesThatWriteDifferentFormatsShareARecord() {
        try (Redis upgraded = new Redis(REDIS.uri())) {
            upgraded.setFormat(StoredFormat.PACKED);
            Table<Note> packing = new Table<>(upgraded, "notes", Note.class, note -> Optional.empty());
            Row<Note> first =
                    table.write(Row.absent("k"), new Note("first", null)).join();

            Row<Note> second = packing.write(first, new Note("second", null)).join();
            assertThatThrownBy(table.write(first, new Note("late", null))::join)
                    .hasCauseInstanceOf(ConflictException.class);
            assertThat(table.readCold("k").join()).isEqualTo(second);
            packing.write(second, new Note("third", null)).join();
            assertThatThrownBy(table.write(second, new Note("late", null))::join)
                    .hasCauseInstanceOf(ConflictException.class);

            table.write(table.read("k").join(), new Note("fourth", null)).join();
            assertThat(packing.read("k").join().value()).hasValue(new Note("fourth", null));
        }
    }

    @Test
    void manyMoreRowsStayInMemoryThanStayDecoded() {
        Futures.all(IntStream.range(0, 5_000)
                        .mapToObj(key -> table.write(Row.absent("" + key), new Note("" + key, null)))
                        .toList())
                .join();

        assertThat(table.write(table.lastSeen("0").orElseThrow(), new Note("again", null))
                        .join()
                        .value())
                .isPresent();
    }

    @Test
    void aLocalTimerGoesWithTheVersionThatSetIt() {
        List<String> woken = new CopyOnWriteArrayList<>();
        try (Scheduler scheduler = new Scheduler("test", 1)) {
            Timers<Note> timers = new Timers<>(
                    table,
                    scheduler,
                    Clock.fixed(Instant.EPOCH, ZoneOffset.UTC),
                    key -> completedFuture(woken.add(key)));

            timers.watch(new Row<>("settled", Optional.of(new Note("", Instant.ofEpochMilli(300))), ""));
            timers.watch(Row.absent("settled"));
            timers.watch(new Row<>("due", Optional.of(new Note("", Instant.ofEpochMilli(400))), ""));

            await().untilAsserted(() -> assertThat(woken).containsExactly("due"));
        }
    }

    @Test
    void anyTextIsAKeyAndAValue() {
        String text = "{a} \r\n\" * \u00e9\ud83d\udcde";

        Row<Note> written = table.write(Row.absent(text), new Note(text, null)).join();

        assertThat(table.readAll().join()).containsExactly(written);
        assertThat(table.delete(written).join().value()).isEmpty();
        assertThat(REDIS.keys()).isEmpty();
    }

    @Test
    void theIndexFollowsItsRecords() {
        Table<Note> indexed =
                new Table<>(REDIS.redis(), "notes", Note.class, note -> Optional.empty(), note -> List.of(note.text()));
        Row<Note> first =
                indexed.write(Row.absent("\u00ff 1"), new Note("a", null)).join();
        Row<Note> second = indexed.write(Row.absent("2"), new Note("a", null)).join();
        assertThat(indexed.keysWith("a").join()).containsExactlyInAnyOrder("\u00ff 1", "2");

        indexed.delete(first).join();
        second = indexed.write(second, new Note("ab", null)).join();

        assertThat(indexed.keysWith("a").join()).isEmpty();
        assertThat(indexed.keysWith("ab").join()).containsExactly("2");
        indexed.delete(second).join();
        assertThat(REDIS.keys()).isEmpty();
    }

    @Test
    void aTimerFollowsItsRecord() {
        Instant due = Instant.parse("2030-01-01T00:00:00Z");
        Row<Note> row = table.write(Row.absent("k"), new Note("timed", due)).join();

        assertThat(table.due(due.minusMillis(1)).join()).isEmpty();
        assertThat(table.due(due).join()).containsExactly("k");

        table.write(row, new Note("untimed", null)).join();
        assertThat(table.due(due).join()).isEmpty();
    }

    @Test
    void aTimerThatAnotherProcessSetWakesTheOwnerUntilItActs() {
        table.overwrite("k", new Note("left behind", Instant.EPOCH)).join();
        AtomicInteger wakeUps = new AtomicInteger();

        try (Scheduler scheduler = new Scheduler("test", 1)) {
            new Timers<>(
                            table,
                            scheduler,
                            Clock.systemUTC(),
                            key -> wakeUps.incrementAndGet() == 1
                                    ? failedFuture(new IOException("not now"))
                                    : table.erase(key))
                    .start();

            await().until(() -> REDIS.keys().isEmpty());
        }
        assertThat(wakeUps).hasValue(2);
    }

    @Test
    void aRecordOfALaterFormatIsRefused() {
        assertThatThrownBy(() -> new RecordFormat<>(Note.class).decode("{\"format\":2,\"record\":{\"text\":\"x\"}}"))
                .hasMessageContaining("format 2");
    }
}
