package org.imstier.lab.bench;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.common.base.Splitter;
import com.google.common.collect.Comparators;
import com.google.common.collect.Lists;
import com.google.common.math.Quantiles;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.net.IpAddress;
import org.imstier.diameter.base.Avps;
import org.imstier.diameter.base.Command;
import org.imstier.diameter.base.Origin;
import org.imstier.diameter.base.Result;
import org.imstier.diameter.node.DiameterNode;
import org.imstier.diameter.node.NodeConfiguration;
import org.imstier.lab.load.Load;
import org.imstier.lab.load.SipLoad;
import org.imstier.lab.stack.StackOptions;
import org.imstier.lab.support.LabException;
import org.imstier.lab.support.Polling;
import org.imstier.sip.message.SipServer;
import org.imstier.sip.message.Transport;

/** The same SIPp calls through our P-CSCF and through Kamailio with ims_qos, against one Rx server that says yes. */
final class PCscfBench {
    private static final String CALLER = "127.0.0.8";
    private static final String CORE = "127.0.0.9";
    private static final int PORT = 5070;
    private static final String BOTH_SIDES = "-p " + PORT + " -nostdin -buff_size " + (4 << 20);
    private static final int WARM_UP_STEPS = 4;
    private static final List<Integer> PLOTTED_RATES = List.of(200, 500, 1_000, 1_500, 2_000, 2_500, 3_000, 4_000);
    private static final double STEP = 1.25;
    private static final Duration STEP_TIME = Duration.ofSeconds(5);

    /** Kamailio connects only to a name that resolves. */
    private static final Origin SERVER =
            new Origin(new DiameterIdentity("localhost"), new DiameterIdentity("ims.test"));

    private static final Proxy OURS = new Proxy("p-cscf", "127.0.0.1");
    private static final Proxy THEIRS = new Proxy("kamailio", "127.0.0.10");

    private final Testbed testbed;
    private final BenchOptions options;
    private final Report report;
    private final String sipp = Testbed.program("sipp", "sip-tester");
    private final AtomicInteger aars = new AtomicInteger();

    private record Proxy(String name, String address) {}

    PCscfBench(Testbed testbed, BenchOptions options, Report report) {
        this.testbed = testbed;
        this.options = options;
        this.report = report;
    }

    void run() throws IOException {
        testbed.unpack("kamailio.cfg", "cdp.xml", "caller.xml", "callee.xml");
        try (DiameterNode server = new DiameterNode(
                new NodeConfiguration(SERVER, IpAddress.of("127.0.0.1"), StackOptions.DIAMETER_PORT, List.of()),
                testbed.clock())) {
            server.start((request, peer) -> {
                aars.addAndGet(request.command() == Command.RX_AA ? 1 : 0);
                return completedFuture(request.answer(SERVER, Result.SUCCESS, Avps.NONE));
            });
            start(server);
            int rate = options.rateOr(1_000);
            for (int step = 1; step <= WARM_UP_STEPS; step++) {
                calls(OURS, rate * step / WARM_UP_STEPS, options.warmUp().dividedBy(WARM_UP_STEPS));
            }
            calls(THEIRS, rate, Comparators.min(STEP_TIME, options.warmUp()));
            report.add("offeredCallsPerSecond", rate);
            for (int round = 0; round < options.rounds; round++) {
                Testbed.Measured<Boolean> ours = round(OURS, rate);
                double theirs = round(THEIRS, rate).of(THEIRS.name());
                report.add("cpuRatio", ours.of(OURS.name()) / theirs);
                report.add("cpuRatioWithRedis", (ours.of(OURS.name()) + ours.of("redis")) / theirs);
            }
            List.of(OURS, THEIRS)
                    .forEach(proxy -> report.add("highestCleanRate." + proxy.name(), highestCleanRate(proxy, rate)));
            if (options.plot != null) {
                report.curve("Kamailio", PLOTTED_RATES, offered -> timed(THEIRS, offered));
                report.curve("The P-CSCF", PLOTTED_RATES, offered -> timed(OURS, offered));
            }
        }
        report.note("cpuRatio is ours over Kamailio's, without Redis. Kamailio keeps its calls in memory only.");
    }

    private void start(DiameterNode server) throws IOException {
        testbed.stack()
                .data()
                .writeSettings(
                        "tier: {diameter.master.identity: localhost, p-cscf: {policy-interface: rx, reg-event: false}}");
        testbed.up(
                new StackOptions(new SipServer(Transport.UDP, CORE, PORT), List.of(), StackOptions.DIAMETER_PORT),
                "redis",
                "p-cscf");
        testbed.startPeer(
                "kamailio",
                Testbed.program("kamailio", "kamailio kamailio-ims-modules"),
                "-DD -E -m 2048 -M 16 -x tlsf -Y . -w . -f kamailio.cfg");
        Polling.untilTrue("Kamailio's Diameter link", () -> server.isOpen(new DiameterIdentity("kamailio.ims.test")));
        try (SipLoad crowd =
                new SipLoad(IpAddress.of(OURS.address()).withPort(Transport.UDP.defaultPort()), testbed.scheduler())) {
            crowd.open("registrar", IpAddress.of(CORE).withPort(PORT));
            SipLoad.LoadPhone alice = crowd.open("alice", IpAddress.of(CALLER).withPort(PORT));
            Load.times(1, number -> alice.register(7_200));
        }
        testbed.start("callee", sipp, "-sf callee.xml -i " + CORE + " -mp 6100 " + BOTH_SIDES);
    }

    private Testbed.Measured<Boolean> round(Proxy proxy, int rate) {
        aars.set(0);
        Testbed.Measured<Boolean> measured = testbed.measure(() -> calls(proxy, rate, options.round()));
        double count = (double) rate * options.seconds;
        if (!measured.result()) {
            report.fail("SIPp has had failed calls through " + proxy.name());
        }
        report.add("cpuMicrosPerCall." + proxy.name(), measured.of(proxy.name()) / count);
        if (proxy.equals(OURS)) {
            report.add("cpuMicrosPerCall.redis", measured.of("redis") / count);
        }
        report.add("aarsPerCall." + proxy.name(), aars.get() / count);
        return measured;
    }

    /** Searches in steps of a quarter: up while no call fails, or else down until none does. */
    private int highestCleanRate(Proxy proxy, int from) {
        int clean = 0;
        for (int rate = from; isClean(proxy, rate); rate = (int) Math.ceil(rate * STEP)) {
            clean = rate;
        }
        for (int rate = (int) (from / STEP); clean == 0 && rate > 0; rate = (int) (rate / STEP)) {
            clean = isClean(proxy, rate) ? rate : 0;
        }
        return clean;
    }

    /** SIPp slows down when calls pile up, so a run that takes longer has not had its rate. */
    private boolean isClean(Proxy proxy, int rate, String... more) {
        Instant due = testbed.clock().instant().plus(STEP_TIME).plusSeconds(1);
        return calls(proxy, rate, STEP_TIME, more) && testbed.clock().instant().isBefore(due);
    }

    /**
     * SIPp's times from INVITE to 200. It does not say how many calls have failed, so all count as failed if any has.
     */
    private Load.Result timed(Proxy proxy, int rate) {
        int offered = Math.toIntExact(rate * STEP_TIME.toSeconds());
        boolean clean = isClean(proxy, rate, "-trace_rtt -rtt_freq 100");
        try (DirectoryStream<Path> files =
                Files.newDirectoryStream(testbed.stack().data().root(), "caller_*_rtt.csv")) {
            List<Double> millis = new ArrayList<>();
            for (Path file : files) {
                Files.readAllLines(file).stream()
                        .skip(1)
                        .forEach(line -> millis.add(Double.valueOf(
                                Splitter.on(';').splitToList(line).get(1))));
                Files.delete(file);
            }
            Map<Integer, Double> quantiles =
                    Quantiles.percentiles().indexes(50, 99).compute(millis.isEmpty() ? List.of(0.0) : millis);
            return new Load.Result(
                    offered,
                    clean ? offered : 0,
                    STEP_TIME.toSeconds(),
                    requireNonNull(quantiles.get(50)),
                    requireNonNull(quantiles.get(99)),
                    Map.of());
        } catch (IOException e) {
            throw new LabException("SIPp's times cannot be read: " + e, e);
        }
    }

    /** @return whether every call has succeeded */
    @CanIgnoreReturnValue
    private boolean calls(Proxy proxy, int rate, Duration time, String... more) {
        if (time.toSeconds() == 0) {
            return true;
        }
        String load = "-r " + rate + " -m " + rate * time.toSeconds() + " -l " + 5 * rate + " -d 200";
        // A proxy with several workers may let a 200 overtake its 180, which fails no call.
        String tolerance = "-recv_timeout 5000 -default_behaviors all,-abortunexp";
        String target = proxy.address() + ":" + Transport.UDP.defaultPort();
        String arguments = String.join(
                " ",
                "-sf caller.xml -mp 6200 -i",
                CALLER,
                String.join(" ", Lists.asList(load, more)),
                tolerance,
                BOTH_SIDES,
                target);
        return testbed.start("caller", sipp, arguments).onExit().join().exitValue() == 0;
    }
}
