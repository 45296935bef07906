package org.imstier.system.resilience;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;
import static org.imstier.system.support.RedisServers.IN_URI;
import static org.imstier.system.support.RedisServers.PASSWORD;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.Imsi;
import org.imstier.common.id.SessionId;
import org.imstier.store.pin.Fence;
import org.imstier.store.pin.Holder;
import org.imstier.store.pin.LivePdf;
import org.imstier.store.pin.PdfRegistry;
import org.imstier.store.pin.PinDirectory;
import org.imstier.store.pin.PolicyStatus;
import org.imstier.store.redis.Redis;
import org.imstier.store.redis.RedisTarget;
import org.imstier.store.redis.StoredFormat;
import org.imstier.store.table.Commit;
import org.imstier.store.table.Row;
import org.imstier.store.table.Table;
import org.imstier.system.support.Lab;
import org.imstier.system.support.RedisServers;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.ssl.SslManagerBundle;

/** Sentinel and Cluster on real servers, with passwords and mutual TLS. */
class RedisTopologyIT {
    private static final Duration FAILOVER = Duration.ofSeconds(40);

    @TempDir
    Path folder;

    private RedisServers servers;

    record Note(int number) {}

    @BeforeEach
    void prepare() throws Exception {
        Files.createDirectories(Lab.WORK);
        servers = new RedisServers(folder);
    }

    @AfterEach
    void stop() {
        servers.close();
    }

    /** A primary that hangs closes no connection, as one whose host has vanished does not. */
    @Test
    void nothingAcknowledgedIsLostWhenTheSentinelsReplaceAPrimaryThatHangs() throws Exception {
        servers.start(16401);
        servers.start(16402, "replicaof 127.0.0.1 16401");
        servers.start(16403, "replicaof 127.0.0.1 16401");
        await().until(() -> servers.cli(16401, "info replication").matches("(?s).*state=online.*state=online.*"));
        servers.start(
                16404,
                "sentinel monitor tier 127.0.0.1 16401 1",
                "sentinel auth-pass tier " + PASSWORD,
                "sentinel down-after-milliseconds tier 1000");
        await().until(() -> servers.cli(16404, "sentinel replicas tier")
                .matches("(?s).*master-link-status\nok.*master-link-status\nok.*"));
        String uri = "rediss-sentinel://:" + IN_URI + "@127.0.0.1:16499,127.0.0.1:16404?sentinelMasterId=tier";

        try (Redis redis = new Redis(target(uri, false, PASSWORD), FAILOVER)) {
            assertSurvives(redis, () -> servers.at(16401).pause());
        }
    }

    @Test
    @Tag("long")
    void norWhenAClusterPromotesAReplica() throws Exception {
        List<Integer> ports = IntStream.rangeClosed(16411, 16416).boxed().toList();
        for (int port : ports) {
            servers.start(port, "cluster-enabled yes", "cluster-node-timeout 1000");
        }
        servers.cli(
                16411,
                "--cluster create "
                        + ports.stream().map(port -> "127.0.0.1:" + port).collect(Collectors.joining(" "))
                        + " --cluster-replicas 1 --cluster-yes");
        for (int primary : ports.subList(0, 3)) {
            await().until(() -> servers.cli(primary, "info replication").contains("state=online")
                    && servers.cli(primary, "cluster nodes")
                                    .lines()
                                    .filter(line -> line.contains("slave"))
                                    .count()
                            == 3);
        }

        try (Redis redis =
                new Redis(target("rediss://:" + IN_URI + "@127.0.0.1:16411,127.0.0.1:16412", true, null), FAILOVER)) {
            assertSurvives(redis, () -> servers.at(16411).kill());

            // Its replica has none of its own.
            assertThat(IntStream.range(0, 20)
                            .mapToObj(number -> catchThrowable(() -> notes(redis)
                                    .overwrite("n" + number, new Note(0))
                                    .join())))
                    .anyMatch(failure ->
                            failure != null && failure.getMessage().endsWith("0 of 1 replicas have confirmed a write"));
        }
    }

    /** One server with all slots refuses a script that touches two, as any cluster does. */
    @Test
    void aClusterChecksAFenceBeforeTheWriteAndReleasesAfterIt() throws Exception {
        servers.start(16431, "cluster-enabled yes", "cluster-announce-ip 127.0.0.1");
        servers.cli(
                16431,
                "cluster addslots "
                        + IntStream.range(0, 16_384).mapToObj(Integer::toString).collect(Collectors.joining(" ")));
        await().until(() -> servers.cli(16431, "cluster info").contains("cluster_state:ok"));
        RedisTarget replicated = target("rediss://:" + IN_URI + "@127.0.0.1:16431", true, null);
        DiameterIdentity pdf = new DiameterIdentity("pdf-1");
        Holder session = Holder.gatewaySession(new SessionId("gw;1"));

        try (Redis redis = new Redis(
                new RedisTarget(replicated.uri(), true, null, null, replicated.keys(), replicated.trust(), 0),
                FAILOVER)) {
            redis.setFormat(StoredFormat.PACKED);
            PinDirectory pins = new PinDirectory(redis);
            new PdfRegistry(redis)
                    .renewLease(new LivePdf(pdf, URI.create("http://pdf-1")), 1, PolicyStatus.NO_FILE, FAILOVER)
                    .join();
            Fence fence = new Fence.Releasing(
                    pins.claim(session, List.of(new Imsi("001010000000001")))
                            .join()
                            .pin()
                            .subscriber(),
                    session);
            Supplier<Commit<Note>> write = () -> notes(redis)
                    .commit(
                            notes(redis).read("k").join(),
                            Optional.of(new Note(notes(redis).readAll().join().size())),
                            List.of(fence.condition(pdf)),
                            fence.effect().stream().toList())
                    .join();

            assertThat(pins.canClaimInAWrite()).isFalse();
            assertThat(write.get()).isInstanceOf(Commit.Done.class);
            assertThat(pins.find(session).join()).isEmpty();
            assertThat(write.get()).isInstanceOf(Commit.Unmet.class);
            assertThat(notes(redis).read("k").join().value()).hasValue(new Note(0));
        }
    }

    @Test
    void aWrongPasswordOrCertificateIsNamedAndThePasswordIsNot() throws Exception {
        servers.start(16421);

        assertThatThrownBy(
                        () -> new Redis(target("rediss://:secret@127.0.0.1:16421", false, null), Duration.ofHours(1)))
                .hasMessageContaining("WRONGPASS")
                .hasMessageNotContaining("secret");
        assertThatThrownBy(() -> new Redis("rediss://:" + IN_URI + "@127.0.0.1:16421"))
                .hasMessageContaining("certification path");
        assertThatThrownBy(() -> new Redis("redis://:top secret@127.0.0.1:16421"))
                .hasMessageContaining("percent-encode")
                .hasMessageNotContaining("secret");
    }

    private void assertSurvives(Redis redis, Runnable fault) {
        PinDirectory pins = new PinDirectory(redis);
        Holder holder = Holder.gatewaySession(new SessionId("gw;1"));
        pins.claim(holder, List.of(new Imsi("001010000000001"))).join();
        List<CompletableFuture<Void>> writes = IntStream.range(0, 500)
                .mapToObj(number -> notes(redis).overwrite("note" + number, new Note(number)))
                .toList();
        writes.get(250).join();

        fault.run();

        List<Note> acknowledged = IntStream.range(0, 500)
                .filter(number -> writes.get(number)
                        .handle((done, failure) -> failure == null)
                        .join())
                .mapToObj(Note::new)
                .toList();
        List<Row<Note>> rows = await().atMost(FAILOVER)
                .ignoreExceptions()
                .until(() -> notes(redis).readAll().join(), Objects::nonNull);
        assertThat(rows).map(row -> row.value().orElseThrow()).containsAll(acknowledged);
        assertThat(pins.find(holder).join()).isPresent();
    }

    private static Table<Note> notes(Redis redis) {
        return new Table<>(redis, "notes", Note.class, note -> Optional.empty());
    }

    private RedisTarget target(String uri, boolean cluster, String sentinelPassword) throws IOException {
        SslManagerBundle managers = servers.certificates().toBundle().getManagers();
        return new RedisTarget(
                uri,
                cluster,
                null,
                sentinelPassword,
                managers.getKeyManagerFactory(),
                managers.getTrustManagerFactory(),
                1);
    }
}
