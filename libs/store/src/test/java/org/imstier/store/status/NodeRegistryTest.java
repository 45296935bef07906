package org.imstier.store.status;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Clock;
import java.time.Instant;
import java.util.List;
import org.imstier.store.RealRedis;
import org.imstier.store.redis.FormatChoice;
import org.imstier.store.redis.StoredFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class NodeRegistryTest {
    @RegisterExtension
    static final RealRedis REDIS = new RealRedis();

    private final NodeRegistry nodes = new NodeRegistry(REDIS.redis());

    @Test
    void format2WaitsUntilEveryNodeHasBeenUpgraded() {
        FormatChoice choice = new FormatChoice(REDIS.redis(), StoredFormat.PACKED);
        reportAsAnEarlierRelease("pdf-2");

        choice.update(report("pdf-1"));
        assertThat(REDIS.redis().format()).isEqualTo(StoredFormat.JSON);
        choice.update(report("pdf-2"));
        assertThat(REDIS.redis().format()).isEqualTo(StoredFormat.PACKED);

        reportAsAnEarlierRelease("pdf-2");
        assertThat(report("pdf-1")).containsExactly("pdf-2");
    }

    @Test
    void anOperatorCanKeepFormat1() {
        new FormatChoice(REDIS.redis(), StoredFormat.JSON).update(report("pdf-1"));

        assertThat(REDIS.redis().format()).isEqualTo(StoredFormat.JSON);
    }

    private List<String> report(String name) {
        return nodes.reportAndFindEarlierReleases(new NodeReport(
                        name,
                        "pdf",
                        "1",
                        Instant.EPOCH,
                        NodeReport.State.READY,
                        List.of(),
                        List.of(),
                        List.of(),
                        List.of(),
                        null))
                .join();
    }

    /** Such a node sets only its time. */
    private static void reportAsAnEarlierRelease(String name) {
        REDIS.redis()
                .call(commands -> commands.zadd(
                        "tier:{nodes}:times", (double) Clock.systemUTC().millis() + 1_000, name))
                .join();
    }
}
