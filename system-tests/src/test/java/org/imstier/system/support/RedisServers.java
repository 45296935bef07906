package org.imstier.system.support;

import static org.awaitility.Awaitility.await;

import com.google.common.base.Splitter;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Debian's Redis servers, each with a password and TLS alone. */
public final class RedisServers implements AutoCloseable {
    public static final String PASSWORD = "p@ss/word";
    public static final String IN_URI = "p%40ss%2Fword";

    private final String server = Peers.require("redis-server", "redis-server");
    private final Certificates certificates = Certificates.forAddress("127.0.0.1");
    private final Map<Integer, Child> children = new HashMap<>();
    private final Path folder;

    public RedisServers(Path folder) throws IOException, InterruptedException {
        this.folder = folder;
    }

    public Certificates certificates() {
        return certificates;
    }

    public void start(int port, String... lines) throws IOException {
        boolean sentinel = Stream.of(lines).anyMatch(line -> line.startsWith("sentinel"));
        Path directory = Files.createDirectories(folder.resolve(Integer.toString(port)));
        List<String> own = List.of(
                "bind 127.0.0.1",
                "port 0",
                "tls-port " + port,
                "dir " + directory,
                "requirepass " + PASSWORD,
                "tls-cert-file " + certificates.certificate(),
                "tls-key-file " + certificates.key(),
                "tls-ca-cert-file " + certificates.certificate(),
                "tls-replication yes");
        List<String> ofData = sentinel
                ? List.of()
                : List.of("masterauth " + PASSWORD, "tls-cluster yes", "save \"\"", "repl-diskless-sync-delay 0");
        Path file = Files.write(
                directory.resolve("redis.conf"),
                Stream.of(own, ofData, List.of(lines)).flatMap(List::stream).toList());
        children.put(port, sentinel ? Child.start(server, file, "--sentinel") : Child.start(server, file));
        await().ignoreExceptions().until(() -> cli(port, "ping").contains("PONG"));
    }

    /** The settings with which a service gets through the servers' TLS, in Spring Boot's words. */
    public Stream<String> springSsl() {
        return Stream.concat(certificates.asBundle("redis").stream(), Stream.of("spring.data.redis.ssl.bundle=redis"));
    }

    /** @param words separated by spaces */
    @CanIgnoreReturnValue
    public String cli(int port, String words) throws IOException {
        Stream<Object> head = Stream.of(
                Peers.require("redis-cli", "redis-tools"),
                "--tls",
                "--cacert",
                certificates.certificate(),
                "--cert",
                certificates.certificate(),
                "--key",
                certificates.key(),
                "-a",
                PASSWORD,
                "--no-auth-warning",
                "-p",
                port);
        try (Child client = Child.start(
                Stream.concat(head, Splitter.on(' ').splitToStream(words)).toArray())) {
            client.awaitEnd();
            return client.output();
        }
    }

    public Child at(int port) {
        return children.get(port);
    }

    @Override
    public void close() {
        children.values().forEach(Child::kill);
    }
}
