package org.imstier.lab.bench;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Comparators;
import com.google.common.collect.Maps;
import java.io.IOException;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.imstier.common.id.Apn;
import org.imstier.common.id.UeAddress;
import org.imstier.common.net.IpAddress;
import org.imstier.diameter.af.AaAnswer;
import org.imstier.diameter.af.AaRequest;
import org.imstier.diameter.af.AfInterface;
import org.imstier.diameter.af.AfRoute;
import org.imstier.diameter.common.UeIdentification;
import org.imstier.diameter.node.DiameterNode;
import org.imstier.lab.load.GtpLoad;
import org.imstier.lab.load.Load;
import org.imstier.lab.load.PacketStream;
import org.imstier.lab.sim.Audio;
import org.imstier.lab.stack.StackOptions;
import org.imstier.lab.support.LabException;

/** Contexts and packets at our gateway and at osmo-ggsn. */
final class GatewayBench {
    private static final int CONTEXTS = 1_000;
    private static final Duration LONGEST_PEER_ROUND = Duration.ofSeconds(5);
    private static final List<Integer> PLOTTED_RATES = List.of(200, 500, 1_000, 1_500, 2_000, 2_500, 3_000);
    private static final Apn APN = new Apn("internet");
    private static final Ggsn OURS = new Ggsn("gateway", IpAddress.of("127.0.0.2"), IpAddress.of("198.18.0.1"));
    private static final Ggsn THEIRS = new Ggsn("osmo-ggsn", IpAddress.of("127.0.0.20"), IpAddress.of("198.19.0.1"));

    private final Testbed testbed;
    private final BenchOptions options;
    private final Report report;
    private final AtomicInteger numbers = new AtomicInteger();

    /** Whether our gateway's packets are best effort, or those of calls. */
    enum Packets {
        PLAIN,
        AUTHORIZED
    }

    private record Ggsn(String name, IpAddress address, IpAddress device) {
        PacketComparison.Candidate with(List<GtpLoad.Attached> ues) {
            return new PacketComparison.Candidate(name, device, ues);
        }
    }

    GatewayBench(Testbed testbed, BenchOptions options, Report report) {
        this.testbed = testbed;
        this.options = options;
        this.report = report;
    }

    void run() throws IOException {
        if (!Boolean.getBoolean("tier.isolated")) {
            throw new LabException(
                    "it makes TUN devices, in a network namespace of its own, and so needs root and unshare");
        }
        testbed.unpack("osmo-ggsn.cfg");
        testbed.startPeer("osmo-ggsn", Testbed.program("osmo-ggsn", "osmo-ggsn"), "-c osmo-ggsn.cfg");
        testbed.stack()
                .data()
                .writeSettings(
                        "tier.gateway.apns.internet: {ipv4-pool: 198.18.0.0/16, tun: {device: ours, addresses: [198.18.0.1/16]}}");
        testbed.up(StackOptions.DEFAULT, "redis", "token", "master", "pdf-1", "pdf-2", "gateway");
        try (GtpLoad sgsn = new GtpLoad(testbed.scheduler(), testbed.clock())) {
            if (options.packets.isEmpty()) {
                contexts(sgsn);
                packets(sgsn, EnumSet.allOf(Packets.class));
            } else {
                packets(sgsn, options.packets);
            }
        }
        report.note("osmo-ggsn does no policy and stores nothing. Each of our pairs also opens and ends a Gx session.");
    }

    private void contexts(GtpLoad sgsn) {
        int rate = options.rateOr(1_500);
        report.add(
                "warmUpPairsPerSecond",
                Load.saturating(options.warmUp(), pair(sgsn, OURS)).perSecond());
        report.add("offeredPairsPerSecond", rate);
        for (int round = 0; round < options.rounds; round++) {
            Testbed.Measured<Load.Result> ours =
                    testbed.measure(() -> Load.at(rate, options.round(), pair(sgsn, OURS)));
            report.add(ours.result());
            new Testbed.Measured<>(ours.result(), Maps.filterKeys(ours.micros(), name -> !name.equals(THEIRS.name())))
                    .report(report, "Pair", ours.result().completed());
            Testbed.Measured<Load.Result> theirs = testbed.measure(
                    () -> Load.at(rate, Comparators.min(LONGEST_PEER_ROUND, options.round()), pair(sgsn, THEIRS))
                            .required());
            report.add(
                    "cpuMicrosPerPair." + THEIRS.name(),
                    theirs.of(THEIRS.name()) / theirs.result().completed());
        }
        report.add(
                "saturatedPairsPerSecond",
                Load.saturating(options.round(), pair(sgsn, OURS)).required().perSecond());
        if (options.plot != null) {
            Duration step = Comparators.min(LONGEST_PEER_ROUND, options.round());
            report.curve("osmo-ggsn", PLOTTED_RATES, offered -> Load.at(offered, step, pair(sgsn, THEIRS)));
            report.curve(
                    "The gateway, with its PDFs", PLOTTED_RATES, offered -> Load.at(offered, step, pair(sgsn, OURS)));
        }
    }

    private Load.Job pair(GtpLoad sgsn, Ggsn ggsn) {
        return (number, answered) -> sgsn.attach(numbers.incrementAndGet(), APN, ggsn.address())
                .thenCompose(ue -> {
                    answered.run();
                    return sgsn.detach(ue);
                });
    }

    private void packets(GtpLoad sgsn, Set<Packets> kinds) throws IOException {
        PacketComparison comparison = new PacketComparison(testbed, options.rounds, report);
        PacketComparison.Candidate theirs = THEIRS.with(attach(sgsn, THEIRS));
        List<GtpLoad.Attached> ues = attach(sgsn, OURS);
        if (kinds.contains(Packets.PLAIN)) {
            comparison.run("", OURS.with(ues), theirs);
        }
        if (kinds.contains(Packets.AUTHORIZED)) {
            comparison.run("authorized.", OURS.with(inCalls(sgsn, ues)), theirs);
        }
    }

    private List<GtpLoad.Attached> attach(GtpLoad sgsn, Ggsn ggsn) {
        List<GtpLoad.Attached> attached = new CopyOnWriteArrayList<>();
        Load.times(
                CONTEXTS,
                number -> sgsn.attach(numbers.incrementAndGet(), APN, ggsn.address())
                        .thenAccept(attached::add));
        return attached;
    }

    /**
     * Gives each UE a call whose flow is the stream's, on a context of its own: its packets pass a gate and a policer.
     */
    private List<GtpLoad.Attached> inCalls(GtpLoad sgsn, List<GtpLoad.Attached> ues) {
        List<GtpLoad.Attached> bound = new CopyOnWriteArrayList<>();
        try (DiameterNode af = PolicyPeers.connect("af", testbed.clock(), request -> {})) {
            AfRoute route = new AfRoute(AfInterface.GQ, af.origin(), PolicyPeers.REALM);
            Load.times(ues.size(), number -> {
                GtpLoad.Attached ue = ues.get(number);
                AaRequest request = new AaRequest(
                        af.newSessionId(),
                        new UeIdentification(UeAddress.of(ue.address()), null, null, null),
                        PolicyPeers.call(
                                Audio.amr(ue.address(), PacketStream.PORT),
                                Audio.amr(OURS.device(), PacketStream.PORT)),
                        AaRequest.Standing.FINAL);
                return PolicyPeers.send(af, request.toInitialMessage(route, null, List.of()))
                        .thenCompose(answer -> sgsn.bind(
                                ue,
                                requireNonNull(
                                        AaAnswer.read(answer).orElseThrow().token())))
                        .thenAccept(bound::add);
            });
        }
        return bound;
    }
}
