package org.imstier.lab.bench;

import static java.util.Objects.requireNonNull;
import static org.imstier.lab.bench.MemoryProbe.KIB;

import com.google.common.math.Quantiles;
import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.imstier.common.id.Apn;
import org.imstier.lab.load.EndToEndCalls;
import org.imstier.lab.load.GtpLoad;
import org.imstier.lab.load.Load;
import org.imstier.lab.stack.StackOptions;

/** The cost of a call, and the memory, as registered UEs with contexts become ten times as many. */
final class ScaleBench {
    private static final int CALLERS = 200;
    private static final Duration TRANSACTIONS_END = Duration.ofSeconds(35);

    /** A Diameter answer is kept for four minutes, in case its request comes again. */
    private static final Duration ANSWERS_END = Duration.ofSeconds(250);

    private final Testbed testbed;
    private final BenchOptions options;
    private final Report report;
    private final List<GtpLoad.Attached> ues = Collections.synchronizedList(new ArrayList<>());
    private final List<Supplier<CompletableFuture<Void>>> held = Collections.synchronizedList(new ArrayList<>());

    ScaleBench(Testbed testbed, BenchOptions options, Report report) {
        this.testbed = testbed;
        this.options = options;
        this.report = report;
    }

    void run() throws IOException {
        testbed.stack().data().writeSettings("tier.gateway.apns.crowd.ipv4-pool: 127.64.0.0/14");
        testbed.up(StackOptions.DEFAULT, TierBench.EVERYTHING);
        try (EndToEndCalls calls = new EndToEndCalls(new Apn("crowd"), testbed.scheduler(), testbed.clock())) {
            join(calls, CALLERS);
            calls.pair(ues);
            Load.saturating(options.warmUp(), calls);
            Map<String, Double> baseline = memory();
            double few = grow(calls, options.ues / 10, baseline);
            report.add("cpuRatio", grow(calls, options.ues, baseline) / few);

            calls.unpair();
            Load.times(held.size(), number -> held.get(number).get());
            calls.unpair();
            Load.times(ues.size(), number -> calls.leave(ues.get(number)));
            Uninterruptibles.sleepUninterruptibly(ANSWERS_END.minus(TRANSACTIONS_END));
            memory().forEach((process, octets) -> report.add(
                    "mibAboveBaselineAfterRelease." + process,
                    (octets - requireNonNull(baseline.get(process))) / KIB / KIB));
        }
        report.note("Memory is each heap after a full collection, and Redis's used_memory, which has the traces too.");
    }

    /** @return the CPU for a call with so many UEs, of which a tenth are in calls that last */
    private double grow(EndToEndCalls calls, int count, Map<String, Double> baseline) throws IOException {
        join(calls, count);
        calls.unpair();
        int wanted = count / 20 - held.size();
        calls.pair(ues.subList(CALLERS + 2 * held.size(), CALLERS + 2 * (held.size() + wanted)));
        Load.times(wanted, number -> calls.establish(() -> {}).thenAccept(held::add));
        calls.pair(ues.subList(0, CALLERS));

        double total = 0;
        for (Map.Entry<String, Double> process : memory().entrySet()) {
            double each = (process.getValue() - requireNonNull(baseline.get(process.getKey()))) / count / KIB;
            report.add("kibPerUe." + count + "." + process.getKey(), each);
            total += each;
        }
        report.add("kibPerUe." + count, total);

        List<Double> costs = new ArrayList<>();
        for (int round = 0; round < options.rounds; round++) {
            Testbed.Measured<Load.Result> measured = testbed.measure(
                    () -> Load.at(options.rateOr(40), options.round(), calls).required());
            costs.add(measured.ofTheTier() / measured.result().completed());
            report.add("cpuMicrosPerCall." + count, costs.get(round));
        }
        return Quantiles.median().compute(costs);
    }

    private void join(EndToEndCalls calls, int count) {
        int first = ues.size();
        Load.Result joined =
                Load.times(count - first, number -> calls.join(first + number).thenAccept(ues::add));
        report.add("joinsPerSecond." + count, joined.perSecond());
    }

    /** Waits until the SIP transactions have ended, and then reads the memory. */
    private Map<String, Double> memory() throws IOException {
        Uninterruptibles.sleepUninterruptibly(TRANSACTIONS_END);
        return new MemoryProbe(testbed).read();
    }
}
