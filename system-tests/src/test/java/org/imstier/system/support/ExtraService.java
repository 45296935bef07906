package org.imstier.system.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.imstier.lab.stack.Installation;
import org.imstier.lab.support.RestClient;

/** A service beside the stack's own, on the stack's Redis, started as a user would start one. */
public class ExtraService implements AutoCloseable {
    public static final int DIAMETER_PORT = 13868;
    public static final int MASTER_HTTP_PORT = 18092;
    public static final int TOKEN_PORT = 18097;
    public static final String TOKEN_KEY = "the-operators-own-key";

    private final int httpPort;
    private final Child child;

    public ExtraService(String module, int httpPort, Map<String, String> secrets, Stream<String> settings)
            throws IOException {
        this(module, httpPort, secrets, Map.of("TIER_REDIS_URI", Lab.redisUri()), settings);
    }

    /** A token-service that knows of no Redis but the one in its settings, and so needs no stack. */
    public static ExtraService tokenService(Stream<String> settings) throws IOException {
        return new ExtraService("token-service", TOKEN_PORT, Map.of("TIER_HTTP_KEY", TOKEN_KEY), Map.of(), settings);
    }

    private ExtraService(
            String module,
            int httpPort,
            Map<String, String> secrets,
            Map<String, String> redis,
            Stream<String> settings)
            throws IOException {
        this.httpPort = httpPort;
        Stream<Object> java = Stream.of(
                Path.of(System.getProperty("java.home"), "bin", "java"),
                new Installation(Lab.HOME).jvmOptions(),
                "-Xmx512m",
                "-jar",
                Lab.HOME.resolve(module + "/target/" + module + ".jar").toAbsolutePath(),
                "--server.port=" + httpPort,
                "--spring.profiles.active=local");
        Map<String, String> environment = new HashMap<>(secrets);

        environment.putAll(redis);
        child = new Child(
                environment,
                Stream.concat(java, settings.map(setting -> "--" + setting)).toArray());
    }

    /** A second master, which nothing else is told of. */
    public static ExtraService master(String identity, String... settings) throws IOException {
        return new ExtraService(
                "master-pdf-service",
                MASTER_HTTP_PORT,
                Map.of("TIER_HTTP_KEY", Lab.stack().data().apiKey(), "TIER_MASTER_PDFKEY", Lab.secret("internal-key")),
                Stream.concat(
                        Stream.of("tier.diameter.identity=" + identity, "tier.diameter.master.port=" + DIAMETER_PORT),
                        Stream.of(settings)));
    }

    public void kill() {
        child.kill();
    }

    /** The log of a service that must refuse to start. */
    public String failure() throws IOException, InterruptedException {
        return child.exitsWith(1);
    }

    public String log() throws IOException {
        return child.output();
    }

    public void awaitReadiness() throws IOException {
        URI probe = URI.create("http://127.0.0.1:" + httpPort + "/actuator/health/readiness");
        await().atMost(Duration.ofSeconds(90))
                .pollInterval(Duration.ofMillis(300))
                .ignoreExceptions()
                .until(() -> !child.isAlive() || RestClient.get(probe, null).status() == 200);
        assertThat(child.isAlive()).as(child.output()).isTrue();
    }

    @Override
    public void close() throws IOException {
        child.close();
        assertThat(child.output()).doesNotContain(" ERROR ");
    }
}
