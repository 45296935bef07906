package org.imstier.lab.stack;

import static java.util.function.Predicate.not;

import com.google.common.util.concurrent.Uninterruptibles;
import java.io.PrintStream;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.imstier.common.data.Text;
import org.imstier.lab.support.LabException;

/** Starts processes in the order that they need, waits until they are ready, and says why one is not. */
record Launcher(DataDirectory data, PrintStream out, Clock clock) {
    private static final Duration START_LIMIT = Duration.ofSeconds(150);
    private static final Duration PROBE_PAUSE = Duration.ofMillis(100);
    private static final int LOG_LINES_SHOWN = 12;

    /** Starts those that are not running, and waits for all. If that fails, what it started is stopped again. */
    void launch(List<Program> programs) {
        List<Program> missing = programs.stream()
                .filter(program -> processes().find(program.name()).isEmpty())
                .toList();
        missing.forEach(this::checkPorts);
        Instant began = clock.instant();
        Map<String, Process> started = new HashMap<>();
        try {
            // The services would wait for Redis, but not tell of a fault in it so soon.
            Predicate<Program> isRedis = program -> program.name().equals(EmbeddedRedis.NAME);
            for (Predicate<Program> inWave : List.of(isRedis, isRedis.negate())) {
                List<Program> wave = programs.stream().filter(inWave).toList();
                wave.stream()
                        .filter(missing::contains)
                        .forEach(program ->
                                started.put(program.name(), processes().start(program)));
                awaitReady(wave, started, began);
            }
        } catch (RuntimeException e) {
            stop(List.copyOf(started.keySet()));
            throw e;
        }
    }

    private void awaitReady(List<Program> programs, Map<String, Process> started, Instant began) {
        List<Program> waiting = new ArrayList<>(programs);
        while (!waiting.isEmpty()) {
            Duration elapsed = Duration.between(began, clock.instant());
            started.forEach((name, process) -> {
                if (!process.isAlive()) {
                    throw failure(name, "exited with status " + process.exitValue());
                }
            });
            for (Program program : List.copyOf(waiting)) {
                Optional<String> unmet = program.readiness().waitingFor();
                if (unmet.isEmpty()) {
                    waiting.remove(program);
                    out.printf(
                            Locale.ROOT,
                            "%-8s ready after %.1f s%n",
                            program.name(),
                            Duration.between(began, clock.instant()).toMillis() / 1000.0);
                } else if (elapsed.compareTo(START_LIMIT) > 0) {
                    throw failure(program.name(), "is still waiting for " + unmet.get());
                }
            }
            if (!waiting.isEmpty()) {
                Uninterruptibles.sleepUninterruptibly(PROBE_PAUSE);
            }
        }
    }

    private void checkPorts(Program program) {
        for (Port port : program.ports()) {
            port.bindFailure().ifPresent(bindFailure -> {
                throw new LabException(program.name() + " cannot listen on " + port + ": " + bindFailure
                        + ". Is another stack running? Nothing was started; the log of " + program.name() + " is "
                        + data.log(program.name()));
            });
        }
    }

    /** Redis goes last, so that the services can write to it as they stop. */
    void stop(List<String> names) {
        processes().stop(names.stream().filter(not(EmbeddedRedis.NAME::equals)).toList());
        processes().stop(names.stream().filter(EmbeddedRedis.NAME::equals).toList());
    }

    private LabException failure(String name, String what) {
        Path log = data.log(name);
        List<String> lines = data.read(log.getFileName().toString()).stream()
                .flatMap(String::lines)
                .filter(line -> !line.isBlank() && !line.startsWith("\t"))
                .map(line -> "\n    " + Text.printable(line))
                .toList();
        String tail = String.join("", lines.subList(Math.max(0, lines.size() - LOG_LINES_SHOWN), lines.size()));
        return new LabException(name + " " + what + ". Its log is " + log + ", and ends:" + tail);
    }

    private Processes processes() {
        return new Processes(data, clock);
    }
}
