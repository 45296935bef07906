package org.imstier.lab.bench;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.imstier.common.net.IpAddress;
import org.imstier.lab.load.GtpLoad;
import org.imstier.lab.load.PacketStream;
import org.imstier.policy.media.Direction;

/**
 * The same packets through two GGSNs. They take short turns, because the CPU that a packet costs swings by a third with
 * where the kernel happens to run the sender.
 */
record PacketComparison(Testbed testbed, int rounds, Report report) {
    private static final int PER_SECOND = 20_000;
    private static final Duration TURN = Duration.ofSeconds(1);
    private static final int TURNS_PER_ROUND = 5;
    private static final int WARM_UP_PER_SECOND = 50_000;
    private static final Duration WARM_UP = Duration.ofSeconds(4);
    private static final double MICROS_PER_SECOND = 1e6;

    /** @param device the address of its TUN device */
    record Candidate(String name, IpAddress device, List<GtpLoad.Attached> ues) {}

    /** @param kind goes into the names of the figures */
    void run(String kind, Candidate ours, Candidate theirs) throws IOException {
        for (Direction direction : Direction.values()) {
            send(ours, direction, WARM_UP_PER_SECOND, WARM_UP);
            send(ours, direction, PER_SECOND, WARM_UP);
            send(theirs, direction, PER_SECOND, TURN);
        }
        for (int round = 0; round < rounds; round++) {
            for (Direction direction : Direction.values()) {
                List<Testbed.Measured<Integer>> own = new ArrayList<>();
                List<Testbed.Measured<Integer>> other = new ArrayList<>();
                for (int turn = 0; turn < TURNS_PER_ROUND; turn++) {
                    own.add(send(ours, direction, PER_SECOND, TURN));
                    other.add(send(theirs, direction, PER_SECOND, TURN));
                }
                String label = kind + direction.name().toLowerCase(Locale.ROOT);
                report.add("packetRatio." + label, score(label, ours, own) / score(label, theirs, other));
            }
        }
    }

    @CanIgnoreReturnValue
    private Testbed.Measured<Integer> send(Candidate ggsn, Direction direction, int perSecond, Duration time)
            throws IOException {
        try (PacketStream stream = new PacketStream(ggsn.device(), ggsn.ues())) {
            return testbed.measure(() -> stream.send(direction, perSecond, time));
        }
    }

    /** @return the packets that have arrived, for each second of its CPU */
    private double score(String label, Candidate ggsn, List<Testbed.Measured<Integer>> turns) {
        double arrived = turns.stream().mapToInt(Testbed.Measured::result).sum();
        double perCpuSecond = arrived
                * MICROS_PER_SECOND
                / turns.stream().mapToDouble(turn -> turn.of(ggsn.name())).sum();
        report.add("packetsPerCpuSecond." + label + "." + ggsn.name(), perCpuSecond);
        report.add(
                "percentLost." + label + "." + ggsn.name(),
                100 - 100 * arrived / (PER_SECOND * TURN.toSeconds() * turns.size()));
        return perCpuSecond;
    }
}
