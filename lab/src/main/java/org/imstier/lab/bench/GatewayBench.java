package org.imstier.lab.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.Comparators;
import com.google.common.collect.Maps;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.imstier.common.id.Apn;
import org.imstier.common.net.IpAddress;
import org.imstier.lab.load.GtpCrowd;
import org.imstier.lab.load.Load;
import org.imstier.lab.load.PacketStream;
import org.imstier.lab.stack.StackOptions;
import org.imstier.lab.support.LabException;
import org.imstier.policy.media.Direction;

/** Contexts and packets at our gateway and at osmo-ggsn. */
final class GatewayBench {
    private static final int CONTEXTS = 1_000;
    private static final int PACKETS_PER_SECOND = 20_000;
    private static final Duration PACKET_TIME = Duration.ofSeconds(5);
    private static final double MICROS_PER_SECOND = 1e6;
    private static final Apn APN = new Apn("internet");
    private static final Ggsn OURS = new Ggsn("gateway", IpAddress.of("127.0.0.2"), IpAddress.of("198.18.0.1"));
    private static final Ggsn THEIRS = new Ggsn("osmo-ggsn", IpAddress.of("127.0.0.20"), IpAddress.of("198.19.0.1"));

    private final Rig rig;
    private final BenchOptions options;
    private final Report report;
    private final AtomicInteger numbers = new AtomicInteger();

    private record Ggsn(String name, IpAddress address, IpAddress device) {}

    GatewayBench(Rig rig, BenchOptions options, Report report) {
        this.rig = rig;
        this.options = options;
        this.report = report;
    }

    void run() throws IOException {
        if (!Boolean.getBoolean("tier.isolated")) {
            throw new LabException(
                    "it makes TUN devices, in a network namespace of its own, and so needs root and unshare");
        }
        rig.unpack("osmo-ggsn.cfg");
        rig.startPeer("osmo-ggsn", Rig.program("osmo-ggsn", "osmo-ggsn"), "-c", "osmo-ggsn.cfg");
        rig.stack()
                .data()
                .writeSettings(
                        "tier.gateway.apns.internet: {ipv4-pool: 198.18.0.0/16, tun: {device: ours, addresses: [198.18.0.1/16]}}");
        rig.up(StackOptions.DEFAULT, "redis", "token", "master", "pdf-1", "pdf-2", "gateway");
        try (GtpCrowd sgsn = new GtpCrowd(rig.scheduler(), rig.clock())) {
            contexts(sgsn);
            packets(sgsn);
        }
        report.note("osmo-ggsn does no policy and stores nothing. Each of our pairs also opens and ends a Gx session.");
    }

    private void contexts(GtpCrowd sgsn) {
        int rate = options.rateOr(1_500);
        report.add(
                "warmUpPairsPerSecond",
                Load.saturating(options.warmUp(), pair(sgsn, OURS)).perSecond());
        report.add("offeredPairsPerSecond", rate);
        for (int round = 0; round < options.rounds; round++) {
            Rig.Measured<Load.Result> ours = rig.measure(() -> Load.at(rate, options.round(), pair(sgsn, OURS)));
            report.add(ours.result());
            new Rig.Measured<>(ours.result(), Maps.filterKeys(ours.micros(), name -> !name.equals(THEIRS.name())))
                    .report(report, "Pair", ours.result().completed());
            Rig.Measured<Load.Result> theirs =
                    rig.measure(() -> Load.at(rate, Comparators.min(PACKET_TIME, options.round()), pair(sgsn, THEIRS))
                            .required());
            report.add(
                    "cpuMicrosPerPair." + THEIRS.name(),
                    theirs.of(THEIRS.name()) / theirs.result().completed());
        }
        report.add(
                "saturatedPairsPerSecond",
                Load.saturating(options.round(), pair(sgsn, OURS)).required().perSecond());
    }

    private Load.Job pair(GtpCrowd sgsn, Ggsn ggsn) {
        return (number, answered) -> sgsn.attach(numbers.incrementAndGet(), APN, ggsn.address())
                .thenCompose(ue -> {
                    answered.run();
                    return sgsn.detach(ue);
                });
    }

    private void packets(GtpCrowd sgsn) throws IOException {
        Map<Ggsn, List<GtpCrowd.Attached>> ues = Maps.toMap(List.of(OURS, THEIRS), ggsn -> {
            List<GtpCrowd.Attached> attached = new CopyOnWriteArrayList<>();
            Load.times(
                            CONTEXTS,
                            (number, answered) -> sgsn.attach(numbers.incrementAndGet(), APN, ggsn.address())
                                    .thenAccept(attached::add))
                    .required();
            return attached;
        });
        // The first round warms up.
        for (int round = 0; round <= options.rounds; round++) {
            for (Direction direction : Direction.values()) {
                Report into = round == 0
                        ? new Report(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
                        : report;
                double ours = packets(OURS, requireNonNull(ues.get(OURS)), direction, into);
                into.add(
                        "packetRatio." + lower(direction),
                        ours / packets(THEIRS, requireNonNull(ues.get(THEIRS)), direction, into));
            }
        }
    }

    /** @return those that have arrived, for each second of its CPU */
    private double packets(Ggsn ggsn, List<GtpCrowd.Attached> ues, Direction direction, Report into)
            throws IOException {
        try (PacketStream stream = new PacketStream(ggsn.device(), ues)) {
            Rig.Measured<Integer> measured = rig.measure(() -> stream.send(direction, PACKETS_PER_SECOND, PACKET_TIME));
            double perCpuSecond = measured.result() * MICROS_PER_SECOND / measured.of(ggsn.name());
            String which = "." + lower(direction) + "." + ggsn.name();
            into.add("packetsPerCpuSecond" + which, perCpuSecond);
            into.add(
                    "percentLost" + which,
                    100 - 100.0 * measured.result() / (PACKETS_PER_SECOND * PACKET_TIME.toSeconds()));
            return perCpuSecond;
        }
    }

    private static String lower(Direction direction) {
        return direction.name().toLowerCase(Locale.ROOT);
    }
}
