package org.imstier.lab.bench;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Splitter;
import com.google.common.collect.Maps;
import com.google.common.io.Resources;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.lab.stack.LocalStack;
import org.imstier.lab.stack.StackOptions;
import org.imstier.lab.support.LabException;

/** What a benchmark works with: a stack of its own, other programs beside it, and their CPU time. */
final class Testbed implements AutoCloseable {
    private static final double NANOS_PER_MICRO = 1e3;

    private final LocalStack stack;
    private final boolean oneProcess;

    private final Scheduler scheduler = new Scheduler("bench", 1);
    private final Map<String, ProcessHandle> measured = new LinkedHashMap<>();
    private final List<Process> peers = new ArrayList<>();
    private boolean closed;

    /** What a piece of work gave, and the user and system time that each process spent meanwhile. */
    record Measured<T>(T result, Map<String, Double> micros) {
        double of(String process) {
            return requireNonNull(micros.get(process));
        }

        Measured<T> without(String process) {
            return new Measured<>(result, Maps.filterKeys(micros, name -> !name.equals(process)));
        }

        /** The CPU time of all processes but the load generator. */
        double ofTheTier() {
            return micros.values().stream().mapToDouble(Double::doubleValue).sum() - of("load");
        }

        /** Adds each process's share of one unit of work, and their sum. */
        void report(Report report, String unit, int units) {
            micros.forEach(
                    (process, spent) -> report.add("cpuMicrosPer" + unit + "." + process, spent / Math.max(1, units)));
            report.add("cpuMicrosPer" + unit, ofTheTier() / Math.max(1, units));
        }
    }

    /** @param oneProcess whether the services that a benchmark asks for share a JVM, and are measured as one */
    Testbed(LocalStack stack, boolean oneProcess) {
        this.oneProcess = oneProcess;
        this.stack = stack;

        measured.put("load", ProcessHandle.current());
    }

    LocalStack stack() {
        return stack;
    }

    Scheduler scheduler() {
        return scheduler;
    }

    Clock clock() {
        return stack.clock();
    }

    void up(StackOptions options, String... names) {
        stack.up(options.withOneProcess(oneProcess), List.of(names))
                .forEach(name -> measured.put(name, stack.process(name).orElseThrow()));
    }

    /** The names of the processes that serve calls and subscribers, beside Redis. */
    List<String> services() {
        return oneProcess ? List.of(LocalStack.ONE_PROCESS) : List.of("p-cscf", "master", "pdf-1", "pdf-2", "gateway");
    }

    /**
     * Starts another program in the data directory, where it finds the files of {@link #unpack}. Blanks separate the
     * arguments.
     */
    synchronized Process start(String name, Object program, String arguments) {
        if (closed) {
            throw new LabException("it has been interrupted");
        }
        try {
            Process process = new ProcessBuilder(Stream.concat(
                                    Stream.of(program.toString()),
                                    Splitter.on(' ').splitToStream(arguments))
                            .toList())
                    .directory(stack.data().root().toFile())
                    .redirectErrorStream(true)
                    .redirectOutput(stack.data().log(name).toFile())
                    .start();
            peers.add(process);
            return process;
        } catch (IOException e) {
            throw new LabException(name + " could not be started: " + e.getMessage(), e);
        }
    }

    /** Starts another program as {@link #start} does, and measures its CPU time. */
    void startPeer(String name, String program, String arguments) {
        measured.put(name, start(name, program, arguments).toHandle());
    }

    static String program(String name, String debianPackage) {
        return Splitter.on(':')
                .splitToStream(System.getenv("PATH") + ":/usr/sbin")
                .map(folder -> Path.of(folder, name))
                .filter(Files::isExecutable)
                .findFirst()
                .orElseThrow(() -> new LabException(name + " is not installed (Debian: " + debianPackage + ")"))
                .toString();
    }

    void unpack(String... resources) throws IOException {
        for (String resource : resources) {
            Files.write(
                    stack.data().root().resolve(resource),
                    Resources.toByteArray(Resources.getResource(Testbed.class, resource)));
        }
    }

    <T> Measured<T> measure(Supplier<T> work) {
        Map<String, Long> before = cpu();
        T result = work.get();
        Map<String, Double> spent = new LinkedHashMap<>();
        cpu().forEach((name, nanos) -> spent.put(name, (nanos - before.getOrDefault(name, 0L)) / NANOS_PER_MICRO));
        return new Measured<>(result, spent);
    }

    @Override
    public synchronized void close() {
        closed = true;
        peers.forEach(Process::destroy);
        peers.forEach(peer -> peer.onExit()
                .completeOnTimeout(peer, 10, TimeUnit.SECONDS)
                .join()
                .destroyForcibly());
        stack.down();
        scheduler.close();
    }

    /** Kamailio's workers are its children. The children of this process are all the others. */
    private Map<String, Long> cpu() {
        Map<String, Long> nanos = new LinkedHashMap<>();
        measured.forEach((name, process) -> nanos.put(
                name,
                Stream.concat(Stream.of(process), name.equals("load") ? Stream.empty() : process.descendants())
                        .flatMap(each -> each.info().totalCpuDuration().stream())
                        .mapToLong(Duration::toNanos)
                        .sum()));
        return nanos;
    }
}
