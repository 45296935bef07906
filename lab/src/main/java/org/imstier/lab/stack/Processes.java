package org.imstier.lab.stack;

import com.google.common.primitives.Longs;
import com.google.common.util.concurrent.Uninterruptibles;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.imstier.lab.support.LabException;

/** Starts, finds and stops a stack's processes by their pid files. It never signals one that is not the stack's. */
record Processes(DataDirectory data, Clock clock) {
    private static final Duration POLL = Duration.ofMillis(100);

    private static final Duration GRACE = Duration.ofSeconds(10);
    private static final Path SETSID = Path.of("/usr/bin/setsid");

    Process start(Program program) {
        List<String> command = new ArrayList<>(program.command().get());
        if (Files.isExecutable(SETSID)) {
            // In a session of its own it outlives the terminal. It keeps its pid, as it leads no process group.
            command.add(0, SETSID.toString());
        }
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(data.root().toFile())
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.appendTo(
                        data.log(program.name()).toFile()));
        builder.environment().putAll(program.environment().get());
        try {
            Process process = builder.start();
            process.getOutputStream().close();
            data.write(pidFile(program.name()), Long.toString(process.pid()));
            return process;
        } catch (IOException e) {
            throw new LabException(program.name() + " could not be started: " + e.getMessage(), e);
        }
    }

    /** A pid is given out again after its process has ended, so the command line has to agree too. */
    Optional<ProcessHandle> find(String name) {
        return data.read(pidFile(name))
                .map(Longs::tryParse)
                .flatMap(ProcessHandle::of)
                .filter(process -> process.info().commandLine().orElse("").contains(data.root() + File.separator));
    }

    /** Asks the processes to end, and kills those that have not after a while. */
    void stop(List<String> names) {
        List<ProcessHandle> stopping =
                names.stream().flatMap(name -> find(name).stream()).toList();
        stopping.forEach(ProcessHandle::destroy);
        awaitEnd(stopping, GRACE);
        stopping.forEach(ProcessHandle::destroyForcibly);
        awaitEnd(stopping, GRACE);
        names.forEach(name -> data.delete(pidFile(name)));
    }

    /** Asks a process to end, and returns whether it has within the time. */
    boolean end(String name, Duration limit) {
        List<ProcessHandle> process = find(name).stream().toList();
        process.forEach(ProcessHandle::destroy);
        awaitEnd(process, limit);
        return find(name).isEmpty();
    }

    /** Waits for the processes to end. A zombie counts as alive but has no command line, so that is checked. */
    private void awaitEnd(List<ProcessHandle> processes, Duration limit) {
        Instant deadline = clock.instant().plus(limit);
        while (processes.stream()
                        .anyMatch(process -> process.info().commandLine().isPresent())
                && clock.instant().isBefore(deadline)) {
            Uninterruptibles.sleepUninterruptibly(POLL);
        }
    }

    private static String pidFile(String name) {
        return name + ".pid";
    }
}
