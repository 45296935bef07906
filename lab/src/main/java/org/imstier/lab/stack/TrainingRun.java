package org.imstier.lab.stack;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.imstier.lab.support.LabException;
import org.imstier.sip.message.Transport;

/**
 * Makes a class data archive, by starting the services once on an empty Redis. The run has a loopback address of its
 * own and none of the user's settings, so it meets no peer and no other stack.
 *
 * @param jar all-in-one, spelt as those who use the archive will: a whole path, or its name within its folder
 */
record TrainingRun(Installation installation, Path jar, ArchiveFormat format, Clock clock) {
    private static final Duration WRITING_LIMIT = Duration.ofMinutes(3);

    private static final String NAME = "training";
    private static final String ADDRESS = "127.77.0.1";
    private static final List<Port> HTTP_PORTS =
            Stream.of(8080, 18081, 18082, 18084, 18085).map(TrainingRun::tcp).toList();
    private static final List<String> SERVICES = List.of(
            "master-pdf-service",
            "token-service",
            "pdf-service",
            "--tier.diameter.identity=pdf.ims.test",
            "p-cscf-service",
            "--tier.diameter.identity=p-cscf.ims.test",
            "gateway-adapter",
            "--tier.diameter.identity=gateway.ims.test");

    /** The file appears whole or not at all, also if two runs make it. */
    void write(Path archive) throws IOException {
        DataDirectory scratch = new DataDirectory(
                Files.createTempDirectory(archive.toAbsolutePath().getParent(), "training"));
        Launcher launcher = new Launcher(scratch, new PrintStream(OutputStream.nullOutputStream()), clock);
        Thread onInterrupt = new Thread(() -> cleanUp(launcher));
        Runtime.getRuntime().addShutdownHook(onInterrupt);
        try {
            Path written = scratch.root().resolve("archive");
            EmbeddedRedis redis = new EmbeddedRedis(scratch, tcp(EmbeddedRedis.PORT));
            writeSettings(scratch, redis);
            launcher.launch(List.of(redis.program(), services(scratch, written)));
            if (!new Processes(scratch, clock).end(NAME, WRITING_LIMIT) || !Files.exists(written)) {
                throw new LabException("it wrote no archive");
            }
            // A JVM crashes on an archive that is cut short, as a power failure would leave it.
            try (FileChannel file = FileChannel.open(written)) {
                file.force(true);
            }
            Files.move(written, archive, StandardCopyOption.ATOMIC_MOVE);
        } catch (LabException e) {
            throw Files.exists(scratch.log(NAME)) ? failure(scratch.log(NAME), archive, e) : e;
        } finally {
            Runtime.getRuntime().removeShutdownHook(onInterrupt);
            cleanUp(launcher);
        }
    }

    private static void cleanUp(Launcher launcher) {
        launcher.stop(List.of(NAME, EmbeddedRedis.NAME));
        Path scratch = launcher.data().root();
        launcher.data().empty();
        LabException.attempt("delete " + scratch, () -> Files.deleteIfExists(scratch));
    }

    /** Keeps the log, which would go with the run's directory. */
    private static LabException failure(Path log, Path archive, LabException cause) throws IOException {
        Path kept = Files.copy(log, archive.resolveSibling(log.getFileName()), StandardCopyOption.REPLACE_EXISTING);
        return new LabException("the training run has failed; its log is " + kept, cause);
    }

    private static void writeSettings(DataDirectory scratch, EmbeddedRedis redis) {
        scratch.writeSettings("""
            server.address: %1$s
            tier:
              redis.uri: %2$s
              http.key: "%3$s"
              diameter: {address: %1$s, master.host: %1$s}
              master.pdf-key: "%3$s"
              pdf.token-service: {url: "http://%1$s:18084", key: "%3$s"}
              p-cscf: {address: %1$s, core: "sip:%1$s:5070"}
              gateway: {address: %1$s, apns.ims.ipv4-pool: 127.78.0.0/24}
            """.formatted(ADDRESS, redis.uri(), scratch.internalKey()));
    }

    private Program services(DataDirectory scratch, Path archive) {
        List<String> withoutEnvironment = List.of(
                "env",
                "-i",
                "-C",
                String.valueOf(installation.jar(Installation.ALL_IN_ONE).getParent()));
        List<String> java = new Jvm(installation, scratch, List.of(format.toMake(archive)))
                .command(List.of(
                        "-jar",
                        jar.toString(),
                        "--spring.config.additional-location=" + scratch.root() + File.separator));
        return new Program(
                NAME,
                () -> Stream.of(withoutEnvironment, java, SERVICES)
                        .flatMap(List::stream)
                        .toList(),
                HTTP_PORTS,
                Readiness.ofServices(HTTP_PORTS));
    }

    private static Port tcp(int number) {
        return new Port(Transport.TCP, ADDRESS, number);
    }
}
