package org.imstier.system.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/** A program that a test runs, with its output in a file. It is ended with the test at the latest. */
public final class Child implements AutoCloseable {
    private static final AtomicInteger COUNT = new AtomicInteger();

    private final Process process;
    private final Path output;
    private String lastWords;

    public Child(Map<String, String> environment, Object... command) throws IOException {
        List<String> words = Stream.of(command).map(Object::toString).toList();
        Path directory = Files.createDirectories(Lab.WORK.resolve("children"));
        output = directory.resolve(
                COUNT.incrementAndGet() + "-" + Path.of(words.get(0)).getFileName() + ".log");
        ProcessBuilder builder = new ProcessBuilder(words)
                .directory(directory.toFile())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile());
        builder.environment().putAll(environment);
        process = builder.start();
    }

    public static Child start(Object... command) throws IOException {
        return new Child(Map.of(), command);
    }

    /** A file of this module's test resources. */
    public static Path resource(String name) {
        return Lab.HOME.resolve("system-tests/src/test/resources").resolve(name).toAbsolutePath();
    }

    public void type(String line) throws IOException {
        process.getOutputStream().write((line + "\n").getBytes(UTF_8));
        process.getOutputStream().flush();
    }

    public long pid() {
        return process.pid();
    }

    public boolean isAlive() {
        return process.isAlive();
    }

    public String output() throws IOException {
        return new String(Files.readAllBytes(output), UTF_8);
    }

    /** Waits for its end, checks its exit status, and returns what it printed. */
    @CanIgnoreReturnValue
    public String exitsWith(int status) throws IOException, InterruptedException {
        return exitsWith(status, Duration.ofMinutes(4));
    }

    @CanIgnoreReturnValue
    public String exitsWith(int status, Duration limit) throws IOException, InterruptedException {
        boolean ended = process.waitFor(limit.toSeconds(), TimeUnit.SECONDS);
        assertThat(ended).as("it is still running, and printed: %s", output()).isTrue();
        assertThat(process.exitValue())
                .as("its exit status; it printed: %s", output())
                .isEqualTo(status);
        return output();
    }

    /** For a program that lingers when it is told to end: it is killed once it has printed this. */
    @CanIgnoreReturnValue
    public Child doneAfter(String words) {
        lastWords = words;
        return this;
    }

    public void pause() {
        try (Child signal = start("sh", "-c", "kill -STOP " + process.pid())) {
            signal.awaitEnd();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public void kill() {
        process.destroyForcibly().onExit().join();
    }

    public void stop() {
        process.destroy();
        if (lastWords != null) {
            try {
                await().until(() -> !isAlive() || output().contains(lastWords));
            } finally {
                process.destroyForcibly();
            }
        }
        awaitEnd();
    }

    /** Kills it if it has not ended in ten seconds. */
    public void awaitEnd() {
        process.onExit().completeOnTimeout(process, 10, TimeUnit.SECONDS).join().destroyForcibly();
    }

    @Override
    public void close() {
        stop();
    }
}
