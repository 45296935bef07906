package org.imstier.lab.bench;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.imstier.diameter.node.NodeConfiguration;
import org.imstier.lab.load.Load;
import org.imstier.lab.stack.StackOptions;
import org.jspecify.annotations.Nullable;

/** Rx calls through the master, the PDFs and Redis, in turns with the same through Open5GS's PCRF if there is one. */
record PolicyBench(Testbed testbed, BenchOptions options, Report report) {
    private static final int REQUESTS_PER_CALL = 4;
    private static final Duration HOLD = Duration.ofMillis(100);

    /** Open5GS has nothing to compile. This is for the load's own code. */
    private static final Duration PEER_WARM_UP = Duration.ofSeconds(3);

    private static final List<Integer> PLOTTED_RATES = List.of(100, 200, 500, 1_000, 1_500, 2_000, 3_000);

    void run() throws IOException {
        testbed.up(StackOptions.DEFAULT, "redis", "token", "master", "pdf-1", "pdf-2");
        Optional<NodeConfiguration.Peer> open5gs = Open5gsPcrf.start(testbed);
        try (PolicyCalls tier = new PolicyCalls(PolicyPeers.MASTER, testbed.clock());
                PolicyCalls peer = open5gs.map(pcrf -> new PolicyCalls(pcrf, testbed.clock()))
                        .orElse(null)) {
            if (peer != null) {
                offer(peer, callRate(), PEER_WARM_UP);
            }
            report.add(
                    "warmUpRequestsPerSecond",
                    options.warmUp == 0
                            ? 0
                            : REQUESTS_PER_CALL
                                    * offer(tier, callRate(), options.warmUp()).perSecond());
            report.add("offeredRequestsPerSecond", REQUESTS_PER_CALL * callRate());
            for (int round = 0; round < options.rounds; round++) {
                round(tier, peer);
            }
            report.add(
                    "saturatedRequestsPerSecond",
                    REQUESTS_PER_CALL
                            * Load.saturating(options.round(), tier.lasting(Duration.ZERO))
                                    .required()
                                    .perSecond());
            if (options.plot != null) {
                if (peer != null) {
                    report.curve("Open5GS's PCRF", PLOTTED_RATES, rate -> offer(peer, rate, options.round()));
                }
                report.curve(
                        options.oneProcess ? "The tier in one process" : "The tier",
                        PLOTTED_RATES,
                        rate -> offer(tier, rate, options.round()));
            }
        }
        report.note(
                "A call is four requests: AAR, RAR, STR, RAR. The latency is from when its AAR was due until both the answer and the RAR have come.");
        if (open5gs.isEmpty()) {
            report.note("Set OPEN5GS to a build of Open5GS, to compare with its PCRF.");
        }
    }

    private void round(PolicyCalls tier, @Nullable PolicyCalls peer) {
        Testbed.Measured<Load.Result> ours =
                testbed.measure(() -> offer(tier, callRate(), options.round())).without(Open5gsPcrf.NAME);
        report.add(ours.result());
        ours.report(report, "Request", REQUESTS_PER_CALL * ours.result().completed());
        double perCall = ours.ofTheTier() / Math.max(1, ours.result().completed());
        report.add("cpuMicrosPerCall", perCall);
        if (peer != null) {
            Testbed.Measured<Load.Result> theirs = testbed.measure(
                    () -> offer(peer, callRate(), options.round()).required());
            double theirsPerCall = theirs.of(Open5gsPcrf.NAME) / theirs.result().completed();
            report.add("open5gs.cpuMicrosPerCall", theirsPerCall);
            report.add("open5gs.p50Ms", theirs.result().p50Ms());
            report.add("open5gs.p99Ms", theirs.result().p99Ms());
            report.add("cpuRatio", perCall / theirsPerCall);
            report.add("p99Ratio", ours.result().p99Ms() / theirs.result().p99Ms());
        }
    }

    private int callRate() {
        return options.rateOr(4_000) / REQUESTS_PER_CALL;
    }

    private static Load.Result offer(PolicyCalls calls, int rate, Duration time) {
        return Load.at(rate, time, calls.lasting(HOLD));
    }
}
