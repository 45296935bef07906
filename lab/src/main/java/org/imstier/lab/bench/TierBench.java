package org.imstier.lab.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.imstier.common.id.Apn;
import org.imstier.lab.load.GtpCrowd;
import org.imstier.lab.load.Load;
import org.imstier.lab.load.WholeCalls;
import org.imstier.lab.stack.StackOptions;

/** Whole calls through every process. */
final class TierBench {
    static final String[] EVERYTHING = {"redis", "core", "token", "master", "pdf-1", "pdf-2", "gateway", "p-cscf"};

    private static final int UES = 1_000;

    private TierBench() {}

    static void run(Rig rig, BenchOptions options, Report report) throws IOException {
        rig.up(StackOptions.DEFAULT, EVERYTHING);
        try (WholeCalls calls = new WholeCalls(new Apn("ims"), rig.scheduler(), rig.clock())) {
            List<GtpCrowd.Attached> ues = Collections.synchronizedList(new ArrayList<>());
            Load.times(UES, (number, answered) -> calls.join(number).thenAccept(ues::add))
                    .required();
            calls.pair(ues);
            Load.Job call = (number, answered) -> calls.call(answered);
            report.add(
                    "warmUpCallsPerSecond",
                    Load.saturating(options.warmUp(), call).perSecond());
            report.add("offeredCallsPerSecond", options.rateOr(300));
            for (int round = 0; round < options.rounds; round++) {
                Rig.Measured<Load.Result> measured =
                        rig.measure(() -> Load.at(options.rateOr(300), options.round(), call));
                report.add(measured.result());
                report.add("completedCallsPerSecond", measured.result().perSecond());
                measured.report(report, "Call", measured.result().completed());
            }
            report.add(
                    "saturatedCallsPerSecond",
                    Load.saturating(options.round(), call).required().perSecond());
        }
        report.note("The latency is from when an INVITE was due to its 200. The lab's core is among the processes.");
    }
}
