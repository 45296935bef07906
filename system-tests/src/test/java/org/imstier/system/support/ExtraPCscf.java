package org.imstier.system.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.stream.Stream;
import org.imstier.common.net.IpAddress;
import org.imstier.lab.support.RestClient;

/** A P-CSCF beside the stack's own, started as a user would start one, with the settings that a test class needs. */
public final class ExtraPCscf implements AutoCloseable {
    public static final int PORT = 5160;
    public static final InetSocketAddress ADDRESS = IpAddress.of("127.0.0.1").withPort(PORT);

    private static final int HTTP_PORT = 18091;

    private final Child child;

    /** @param settings those without a dot before their value are under {@code tier.p-cscf} */
    public ExtraPCscf(String name, String... settings) throws IOException {
        String password = Files.readString(Lab.stack().data().root().resolve("redis-password"))
                .strip();
        Stream<Object> java = Stream.of(
                Path.of(System.getProperty("java.home"), "bin", "java"),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Xmx256m",
                "-jar",
                Lab.HOME.resolve("p-cscf-service/target/p-cscf-service.jar").toAbsolutePath(),
                "--server.port=" + HTTP_PORT,
                "--tier.diameter.identity=" + name + ".ims.test");
        Stream<String> own = Stream.concat(Stream.of("port=" + PORT, "pool=" + name), Stream.of(settings))
                .map(setting -> (setting.startsWith("tier.") ? "--" : "--tier.p-cscf.") + setting);
        child = new Child(
                Map.of("TIER_REDIS_URI", "redis://:" + password + "@127.0.0.1:16390"),
                Stream.concat(java, own).toArray());
    }

    public void awaitReadiness() throws IOException {
        URI probe = URI.create("http://127.0.0.1:" + HTTP_PORT + "/actuator/health/readiness");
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
