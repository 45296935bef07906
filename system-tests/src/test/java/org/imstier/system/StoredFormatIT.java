package org.imstier.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
import java.nio.file.Files;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.stream.IntStream;
import org.imstier.common.id.PublicIdentity;
import org.imstier.pdf.domain.session.Subscriber;
import org.imstier.service.token.Group;
import org.imstier.service.token.Groups;
import org.imstier.store.pin.Holder;
import org.imstier.store.pin.Pin;
import org.imstier.store.pin.PinDirectory;
import org.imstier.store.redis.Redis;
import org.imstier.store.redis.Script;
import org.imstier.store.redis.StoredFormat;
import org.imstier.store.table.RecordFormat;
import org.imstier.store.table.Table;
import org.imstier.system.support.Child;
import org.imstier.system.support.Lab;
import org.imstier.system.support.StoredTypes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** What this release has stored must open whole in every later one. Never edit the fixture: add a migration. */
@ExtendWith(Lab.class)
class StoredFormatIT {
    @Test
    void opensFormat1WithEveryValueAndIndex() throws Exception {
        try (Redis redis = new Redis(Lab.redisUri() + "/1")) {
            Set<String> tables = new HashSet<>();
            for (String line : Iterables.concat(
                    Files.readAllLines(Child.resource("format-1/redis.jsonl")),
                    Files.readAllLines(Child.resource("format-1/later-tables.jsonl")))) {
                JsonNode entry = JsonMapper.shared().readTree(line);
                List<String> command =
                        entry.valueStream().map(JsonNode::asString).toList();
                redis.runInOrder(
                                new Script("redis.call(unpack(ARGV)) return {}", ""),
                                List.of(),
                                command.toArray(String[]::new))
                        .join();
                Matcher table = StoredTypes.TABLE_KEY.matcher(command.get(1));
                if (table.matches()) {
                    tables.add(table.group(1));
                    assertHasAll(
                            reopened(new RecordFormat<>(StoredTypes.of(table.group(1))), command.get(3)),
                            JsonMapper.shared().readTree(command.get(3)));
                }
            }

            assertThat(tables).isEqualTo(StoredTypes.tables());
            Group group = new Groups(redis)
                    .byUri(List.of(new PublicIdentity("sip:team@ims.test")))
                    .join()
                    .orElseThrow();
            Table<Subscriber> subscribers =
                    new Table<>(redis, "subscribers", Subscriber.class, any -> Optional.empty());
            Pin pin = new PinDirectory(redis)
                    .find(List.of(new PublicIdentity("sip:alice@ims.test")))
                    .join()
                    .orElseThrow();
            assertThat(pin.holders())
                    .isEqualTo(Map.of(
                            Holder.Kind.REGISTRATION, 1, Holder.Kind.AF_SESSION, 2, Holder.Kind.GATEWAY_SESSION, 1));
            assertThat(subscribers
                            .read(pin.subscriber().value())
                            .join()
                            .value()
                            .orElseThrow()
                            .afSessions())
                    .hasSize(2);
            assertThat(subscribers.keysWith(group.id().toString()).join())
                    .contains(pin.subscriber().value());
        }
    }

    @Test
    void everyTableThatTheStackHasWrittenIsInTheFixture() {
        try (Redis redis = new Redis(Lab.redisUri())) {
            assertThat(redis.runInOrder(new Script("return redis.call('KEYS', '*')", ""), List.of()).join().stream()
                            .map(StoredTypes.TABLE_KEY::matcher)
                            .filter(Matcher::matches))
                    .map(table -> table.group(1))
                    .isNotEmpty()
                    .isSubsetOf(StoredTypes.tables());
        }
    }

    /** Takes a record of format 1 through format 2, as an upgrade does, and back. */
    private static <T> JsonNode reopened(RecordFormat<T> format, String stored) {
        T packed = format.decode(format.encode(format.decode(stored), StoredFormat.PACKED));
        assertThat(packed).isEqualTo(format.decode(stored));
        return JsonMapper.shared().readTree(format.encode(packed));
    }

    /** Later releases may add to it. */
    private static void assertHasAll(JsonNode actual, JsonNode stored) {
        if (stored.isObject()) {
            stored.forEachEntry((name, value) -> assertHasAll(actual.path(name), value));
        } else if (stored.isArray()) {
            assertThat(actual.size()).isEqualTo(stored.size());
            IntStream.range(0, stored.size()).forEach(index -> assertHasAll(actual.get(index), stored.get(index)));
        } else {
            assertThat(actual).isEqualTo(stored);
        }
    }
}
