package org.imstier.lab.chaos;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.net.IpAddress;
import org.imstier.lab.sim.Sgsn;
import org.imstier.lab.stack.LocalStack;
import org.imstier.lab.stack.StackOptions;
import org.imstier.lab.support.LabException;
import org.imstier.lab.support.RestClient;
import org.imstier.store.redis.Redis;

/** One run, on a stack of its own. The seed fixes the faults and each caller's choices, but not how they interleave. */
public final class Chaos {
    private static final int PAIRS = 8;
    private static final int CALLS_PER_ATTACHMENT = 4;

    /** What a crash leaves half opened is for the audit to remove, and the run cannot wait an hour for that. */
    private static final String SETTINGS = "tier.pdf.audit-interval: 5s";

    private final LocalStack stack;
    private final PrintStream out;

    private final ChaosReport report;
    private volatile boolean over;

    public Chaos(Path home, Path dataRoot, PrintStream out, Clock clock) {
        this.stack =
                LocalStack.fresh(home, dataRoot, new PrintStream(OutputStream.nullOutputStream(), false, UTF_8), clock);
        this.out = out;

        this.report = new ChaosReport(out);
    }

    /** @return whether every check has held */
    public boolean run(long seed, int faults) {
        stack.downAfter(() -> {
            out.println(
                    "Starting the local stack. Its logs go to " + stack.data().root());
            stack.data().writeSettings(SETTINGS);
            stack.up(StackOptions.DEFAULT);
            checked(() -> exercise(new Random(seed), faults));
        });
        if (report.countOf(CheckedCall.COMPLETED) == 0) {
            report.violation("no call was completed");
        }
        out.printf("%nSeed %d:%n", seed);
        report.print();
        return report.isClean();
    }

    private void exercise(Random random, int faults) {
        try (Sgsn sgsn = new Sgsn(IpAddress.of("127.0.0.3"), event -> {}, stack.clock());
                Redis redis = new Redis(stack.redisUri());
                Scheduler threads = new Scheduler("chaos", PAIRS + 1)) {
            sgsn.open();
            StoreChecks store = new StoreChecks(redis, report);
            Scheduler.Timer sampling = threads.every(Duration.ofSeconds(1), store::sample);
            List<CompletableFuture<Void>> pairs = IntStream.range(0, PAIRS)
                    .mapToObj(pair -> {
                        Random own = new Random(random.nextLong());
                        return CompletableFuture.runAsync(() -> keepCalling(sgsn, pair, own), threads);
                    })
                    .toList();
            try {
                new Faults(stack, random, report, out).inject(faults);
            } finally {
                over = true;
            }
            Futures.all(pairs).join();
            sampling.cancel();
            store.awaitNothingLeft();
        }
    }

    private void keepCalling(Sgsn sgsn, int pair, Random random) {
        RestClient rest = new RestClient(stack.data().apiKey());
        while (!over) {
            checked(() -> {
                try (ChaosUe caller = new ChaosUe(sgsn, 2 * pair + 1);
                        ChaosUe callee = new ChaosUe(sgsn, 2 * pair + 2)) {
                    report.count("pairs attached and registered");
                    for (int call = 0; call < CALLS_PER_ATTACHMENT && !over; call++) {
                        new CheckedCall(caller, callee, 10_000 + 2 * call, rest, random, report).run();
                    }
                }
            });
        }
    }

    private void checked(Runnable step) {
        try {
            step.run();
        } catch (Violation | LabException e) {
            report.violation(Futures.describe(e));
        }
    }
}
