package org.imstier.lab.stack;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.imstier.lab.support.LabException;
import redis.embedded.core.ExecutableProvider;
import redis.embedded.model.OsArchitecture;

/** The Redis server that the embedded-redis library ships, run as a process that outlives the launcher. */
record EmbeddedRedis(DataDirectory data, Port port) {
    static final String NAME = "redis";

    static final int PORT = 16390;

    EmbeddedRedis(DataDirectory data) {
        this(data, Port.tcp(PORT));
    }

    String uri() {
        return "redis://:" + password() + "@" + port.host() + ":" + port.number();
    }

    Program program() {
        return new Program(
                NAME,
                () -> List.of(unpack().toString(), configure().toString()),
                List.of(port),
                Readiness.ofRedis(port, this::password));
    }

    private String password() {
        return data.secret("redis-password");
    }

    /** Writes redis.conf. The process title is left alone, since the process is later recognized by it. */
    private Path configure() {
        return data.write(
                "redis.conf",
                String.join(
                        "\n",
                        "bind " + port.host(),
                        "port " + port.number(),
                        "requirepass " + password(),
                        "appendonly yes",
                        // With "everysec", Redis holds back writes that it has acknowledged while a sync is slow, and a
                        // kill loses them.
                        "appendfsync no",
                        // Records are rewritten whole, and at the usual 64 MB a busy tier would fork every few seconds.
                        "auto-aof-rewrite-min-size 256mb",
                        "save \"\"",
                        "set-proc-title no"));
    }

    private Path unpack() {
        String resource = ExecutableProvider.newProvidedVersionsMap().get(OsArchitecture.detectOSandArchitecture());
        if (resource == null) {
            throw new LabException("there is no embedded Redis for this kind of machine");
        }
        Path executable = data.root().resolve("redis-server");
        try (InputStream in = requireNonNull(ExecutableProvider.class.getResourceAsStream(resource))) {
            Files.copy(in, executable, StandardCopyOption.REPLACE_EXISTING);
            return Files.setPosixFilePermissions(executable, PosixFilePermissions.fromString("rwx------"));
        } catch (IOException e) {
            throw new LabException("cannot unpack Redis to " + executable + ": " + e, e);
        }
    }
}
