package org.imstier.lab.chaos;

import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.imstier.lab.stack.LocalStack;
import org.imstier.lab.stack.StackOptions;
import org.imstier.lab.support.LabException;
import org.imstier.lab.support.Polling;

/** One fault after the other, each undone before the next. Every process gets its turn before any gets a second. */
record Faults(LocalStack stack, Random random, ChaosReport report, PrintStream out) {
    private static final List<String> TARGETS =
            List.of("p-cscf", "master", "pdf-1", "pdf-2", "token", "gateway", "redis");

    private enum Kind {
        KILL,
        STOP,
        TERM
    }

    void inject(int count) {
        List<String> round = new ArrayList<>(TARGETS);
        for (int done = 0; done < count; done++) {
            if (done % round.size() == 0) {
                Collections.shuffle(round, random);
            }
            sleep(1_000, 3_000);
            String name = round.get(done % round.size());
            Kind kind = List.of(Kind.KILL, Kind.KILL, Kind.STOP, Kind.TERM).get(random.nextInt(4));
            out.printf("fault %d of %d: SIG%s to %s%n", done + 1, count, kind, name);
            inject(kind, name);
            report.count("faults by SIG" + kind);
            stack.up(StackOptions.DEFAULT);
        }
    }

    private void inject(Kind kind, String name) {
        ProcessHandle process = stack.process(name).orElseThrow(() -> new Violation(name + " has ended by itself"));
        signal(kind.name(), process);
        if (kind == Kind.STOP) {
            // On both sides of a PDF's lease, and of the Diameter time limits.
            sleep(500, 6_000);
            signal("CONT", process);
        } else {
            Polling.untilTrue("the end of " + name, () -> stack.process(name).isEmpty());
            sleep(0, 2_000);
        }
    }

    private void sleep(int fromMillis, int toMillis) {
        Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(random.nextInt(fromMillis, toMillis)));
    }

    private static void signal(String name, ProcessHandle process) {
        try {
            int status = new ProcessBuilder("sh", "-c", "kill -s \"$0\" \"$1\"", name, Long.toString(process.pid()))
                    .inheritIO()
                    .start()
                    .onExit()
                    .join()
                    .exitValue();
            if (status != 0) {
                throw new LabException("process " + process.pid() + " could not be sent SIG" + name);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
