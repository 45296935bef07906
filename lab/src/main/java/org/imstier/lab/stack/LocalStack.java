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
import org.imstier.lab.support.PolicyCheck;

/** Brings the local stack up and down, and says how it is. */
public record LocalStack(Path home, DataDirectory data, List<String> moreJvmOptions, PrintStream out, Clock clock) {
    private static final Duration START_LIMIT = Duration.ofSeconds(150);
    private static final Duration PROBE_PAUSE = Duration.ofMillis(500);
    private static final int LOG_LINES_SHOWN = 12;

    public LocalStack(Path home, DataDirectory data, PrintStream out, Clock clock) {
        this(home, data, List.of(), out, clock);
    }

    /** A stack with no data, in a directory of which any earlier stack has been stopped and removed. */
    public static LocalStack fresh(Path home, Path dataRoot, PrintStream out, Clock clock) {
        LocalStack stack = new LocalStack(home, new DataDirectory(dataRoot), out, clock);
        if (!stack.data.isDisposable()) {
            throw new LabException(
                    dataRoot
                            + " has files that no stack made, and would have to be emptied; set TIER_DATA to another directory");
        }
        stack.stop(names(stack.plan(StackOptions.DEFAULT)));
        stack.data.empty();
        return stack;
    }

    /** The same stack, whose JVMs get these options after the usual ones. */
    public LocalStack withJvmOptions(List<String> more) {
        return new LocalStack(home, data, more, out, clock);
    }

    /** Starts what is not running yet. If that fails, what it started is stopped again. */
    public void up(StackOptions options) {
        up(options, names(plan(options)));
    }

    /** Starts those of the chosen processes that are not running yet. */
    public void up(StackOptions options, List<String> chosen) {
        if (!options.equals(StackOptions.load(data)) && isRunning()) {
            throw new LabException("the stack is running with another core; run ./tier down first");
        }
        List<Program> programs = plan(options).stream()
                .filter(program -> chosen.contains(program.name()))
                .toList();
        options.save(data);
        launch(programs);
    }

    public void start(String name) {
        List<Program> programs = plan(StackOptions.load(data));
        launch(List.of(programs.stream()
                .filter(program -> program.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new LabException(
                        "'" + Text.printable(name) + "' is not one of " + String.join(", ", names(programs))))));
    }

    public void down() {
        List<Program> programs = plan(StackOptions.DEFAULT);
        int count = running(programs).size();
        stop(names(programs));
        out.println(count == 0 ? "Nothing is running." : "Stopped " + count + " processes.");
    }

    /** Runs {@code work}, and stops the stack afterwards, also if the user interrupts it. */
    public void downAfter(Runnable work) {
        Thread onInterrupt = new Thread(this::down);
        Runtime.getRuntime().addShutdownHook(onInterrupt);
        try {
            work.run();
        } finally {
            out.println();
            down();
            Runtime.getRuntime().removeShutdownHook(onInterrupt);
        }
    }

    public String redisUri() {
        return new EmbeddedRedis(data).uri();
    }

    public boolean isRunning() {
        return !running(plan(StackOptions.DEFAULT)).isEmpty();
    }

    public Optional<ProcessHandle> process(String name) {
        return processes().find(name);
    }

    public List<ProcessStatus> status() {
        return plan(StackOptions.load(data)).stream()
                .map(program -> {
                    Optional<ProcessHandle> process = process(program.name());
                    String state = process.isEmpty()
                            ? "stopped"
                            : program.readiness()
                                    .waitingFor()
                                    .map(what -> "waiting for " + what)
                                    .orElse(ProcessStatus.READY);
                    return new ProcessStatus(
                            program.name(),
                            state,
                            process.map(ProcessHandle::pid).orElse(null),
                            program.ports().stream().map(Port::toString).toList());
                })
                .toList();
    }

    private void launch(List<Program> programs) {
        List<Program> missing =
                programs.stream().filter(not(running(programs)::contains)).toList();
        missing.forEach(this::checkPorts);
        data.ensurePolicyFile();
        if (names(missing).stream().anyMatch(name -> name.startsWith("pdf-"))) {
            PolicyCheck.require(data.policyFile());
        }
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
    private void stop(List<String> names) {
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

    private List<Program> plan(StackOptions options) {
        return new StackPlan(new Installation(home), data, options, moreJvmOptions).programs();
    }

    private List<Program> running(List<Program> programs) {
        return programs.stream()
                .filter(program -> process(program.name()).isPresent())
                .toList();
    }

    private static List<String> names(List<Program> programs) {
        return programs.stream().map(Program::name).toList();
    }

    private Processes processes() {
        return new Processes(data, clock);
    }
}
