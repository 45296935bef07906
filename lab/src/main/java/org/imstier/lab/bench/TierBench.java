package org.imstier.lab.bench;

import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.imstier.common.id.Apn;
import org.imstier.lab.load.EndToEndCalls;
import org.imstier.lab.load.GtpLoad;
import org.imstier.lab.load.Load;
import org.imstier.lab.stack.StackOptions;

/** Whole calls through every process. */
record TierBench(Testbed testbed, BenchOptions options, Report report) {
    static final String[] EVERYTHING = {"redis", "core", "token", "master", "pdf-1", "pdf-2", "gateway", "p-cscf"};

    private static final int UES = 1_000;
    private static final Duration RECOVERY = Duration.ofSeconds(5);
    private static final Duration AFTERWARDS = Duration.ofSeconds(10);

    void run() throws IOException {
        testbed.up(StackOptions.DEFAULT, EVERYTHING);
        try (EndToEndCalls calls = new EndToEndCalls(new Apn("ims"), testbed.scheduler(), testbed.clock())) {
            List<GtpLoad.Attached> ues = Collections.synchronizedList(new ArrayList<>());
            Load.times(UES, number -> calls.join(number).thenAccept(ues::add));
            calls.pair(ues);

            double warmUp = Load.saturating(options.warmUp(), calls).perSecond();
            report.add("warmUpCallsPerSecond", warmUp);
            report.add("offeredCallsPerSecond", options.rateOr(300));
            Instant loadEnded = testbed.clock().instant();
            for (int round = 0; round < options.rounds; round++) {
                Testbed.Measured<Load.Result> measured =
                        testbed.measure(() -> Load.at(options.rateOr(300), options.round(), calls));
                report.add(measured.result());
                report.add("completedCallsPerSecond", measured.result().perSecond());
                measured.report(report, "Call", measured.result().completed());
                loadEnded = testbed.clock().instant();
                new MemoryProbe(testbed)
                        .read()
                        .forEach((process, octets) ->
                                report.add("liveMib." + process, octets / MemoryProbe.KIB / MemoryProbe.KIB));
            }
            Uninterruptibles.sleepUninterruptibly(
                    Duration.between(testbed.clock().instant(), loadEnded.plus(RECOVERY)));
            afterOverload(Math.max(1, (int) warmUp / 2), calls);
            report.add(
                    "saturatedCallsPerSecond",
                    Load.saturating(options.round(), calls).required().perSecond());
        }
        report.note("The latency is from when an INVITE was due to its 200. The lab's core is among the processes.");
    }

    /** Shows whether service is normal again, if the rounds were an overload. */
    private void afterOverload(int rate, Load.Job call) {
        Load.Result calm = Load.at(rate, AFTERWARDS, call).required();
        report.add("afterwards.callsPerSecond", rate);
        report.add("afterwards.p50Ms", calm.p50Ms());
        report.add("afterwards.p99Ms", calm.p99Ms());
    }
}
