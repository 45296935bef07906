package org.imstier.system.deployment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.imstier.system.support.RedisServers.PASSWORD;
import static org.imstier.system.support.TokenServiceClient.OPERATOR;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.Stream;
import org.imstier.system.support.ExtraService;
import org.imstier.system.support.Lab;
import org.imstier.system.support.RedisServers;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A service finds its Redis by Spring Boot's settings, or by {@code tier.redis.uri}. */
class RedisSettingsIT {
    private static final int PORT = 16431;

    @TempDir
    Path folder;

    private RedisServers servers;

    @BeforeEach
    void prepare() throws Exception {
        Files.createDirectories(Lab.WORK);
        servers = new RedisServers(folder);
    }

    @AfterEach
    void stop() {
        servers.close();
    }

    @Test
    void oneServerWithAUserAndADatabase() throws Exception {
        servers.start(PORT, "user tier on >hidden ~* &* +@all");

        try (ExtraService service = start(
                "host=127.0.0.1",
                "port=" + PORT,
                "username=tier",
                "password=hidden",
                "database=3",
                "client-name=tokens")) {
            assertServes(service);

            assertThat(servers.cli(PORT, "-n 3 hkeys tier:{groups}:records")).contains("first");
            assertThat(servers.cli(PORT, "client list").lines().filter(client -> client.contains("name=tokens")))
                    .as("the native connection and the template's")
                    .hasSize(2)
                    .allMatch(client -> client.contains("user=tier"));
            assertThat(OPERATOR.get("/actuator/health").body()).doesNotContain("redis");

            servers.cli(PORT, "client kill user tier");
            await().until(() -> OPERATOR.get("/api/v1/groups/first").statusCode() == 200);

            servers.at(PORT).kill();
            await().until(() -> OPERATOR.get("/actuator/health/readiness").statusCode() == 503);
            assertThat(OPERATOR.get("/api/v1/groups/first").statusCode()).isEqualTo(503);
            assertThat(OPERATOR.get("/actuator/health/liveness").statusCode()).isEqualTo(200);
            assertThat(service.log()).doesNotContain("hidden");
        }
    }

    @Test
    void sentinelsThatReplaceThePrimary() throws Exception {
        servers.start(PORT);
        servers.start(PORT + 1, "replicaof 127.0.0.1 " + PORT);
        await().until(() -> servers.cli(PORT, "info replication").contains("state=online"));
        servers.start(
                PORT + 2,
                "sentinel monitor tier 127.0.0.1 " + PORT + " 1",
                "sentinel auth-pass tier " + PASSWORD,
                "sentinel down-after-milliseconds tier 1000");

        try (ExtraService service = start(
                "sentinel.master=tier",
                "sentinel.nodes=127.0.0.1:" + (PORT + 2),
                "sentinel.password=" + PASSWORD,
                "password=" + PASSWORD)) {
            assertServes(service);
            await().until(() ->
                    servers.cli(PORT + 1, "hkeys tier:{groups}:records").contains("first"));

            servers.at(PORT).pause();

            await().atMost(Duration.ofSeconds(40))
                    .until(() -> OPERATOR.get("/api/v1/groups/first").statusCode() == 200);
            await().until(() -> OPERATOR.putGroup("second") == 200);
        }
    }

    @Test
    void aCluster() throws Exception {
        servers.start(PORT, "cluster-enabled yes", "cluster-announce-ip 127.0.0.1");
        servers.cli(PORT, "cluster addslotsrange 0 16383");
        await().until(() -> servers.cli(PORT, "cluster info").contains("cluster_state:ok"));

        try (ExtraService service = start("cluster.nodes=127.0.0.1:" + PORT, "password=" + PASSWORD)) {
            assertServes(service);
        }
    }

    @Test
    void theTiersUriWinsOnWhereAndWhoAndItsUserSurvivesThePassword() throws Exception {
        servers.start(PORT, "user tier on >hidden ~* &* +@all");
        Stream<String> settings = Stream.of(
                "tier.redis.uri=rediss://tier:@127.0.0.1:" + PORT + "/2",
                "tier.redis.password=hidden",
                "tier.redis.ssl-bundle=redis",
                "spring.data.redis.sentinel.master=other",
                "spring.data.redis.sentinel.nodes=127.0.0.1:" + (PORT + 1),
                "spring.data.redis.password=wrong",
                "spring.data.redis.database=5",
                "spring.data.redis.client-name=tokens");

        try (ExtraService service = ExtraService.tokenService(Stream.concat(settings, servers.springSsl()))) {
            assertServes(service);

            assertThat(servers.cli(PORT, "client list")).containsPattern("name=tokens .* db=2 .* user=tier");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "spring.data.redis.url=redis://:top secret@127.0.0.1:16431, percent-encode",
        "tier.redis.password=secret, tier.redis.uri must be set"
    })
    void aWrongSettingStopsTheStartAndItsPasswordIsNotShown(String setting, String advice) throws Exception {
        ExtraService service = ExtraService.tokenService(Stream.of(setting));
        try {
            assertThat(service.failure()).contains(advice).doesNotContain("secret");
        } finally {
            service.kill();
        }
    }

    private ExtraService start(String... settings) throws IOException {
        return ExtraService.tokenService(
                Stream.concat(Stream.of(settings).map(setting -> "spring.data.redis." + setting), servers.springSsl()));
    }

    private static void assertServes(ExtraService service) throws IOException {
        service.awaitReadiness();
        assertThat(OPERATOR.putGroup("first")).isEqualTo(200);
        assertThat(OPERATOR.get("/api/v1/groups").body()).contains("sip:first@ims.test");
        assertThat(OPERATOR.get("/api/v1/keys").statusCode()).isEqualTo(200);
    }
}
