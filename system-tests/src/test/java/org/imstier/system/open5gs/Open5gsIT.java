package org.imstier.system.open5gs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.stream.Stream;
import org.imstier.system.support.Child;
import org.imstier.system.support.Lab;
import org.imstier.system.support.Namespace;
import org.imstier.system.support.Peers;
import org.junit.jupiter.api.Test;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;

/**
 * Runs this package's tests against Open5GS's own SMF and UPF, if OPEN5GS names a build. The tests, a stack of their
 * own and the SMF share one network namespace, and the UPF has another, where it routes between the UEs.
 */
class Open5gsIT {
    @Test
    void theRealSmfGivesCallsWholeBearers() throws Exception {
        String named = System.getenv("OPEN5GS");
        Peers.skipUnless(named != null, "OPEN5GS does not name a build of Open5GS");
        Path build = Path.of(named).toAbsolutePath();
        try (Namespace core = new Namespace("core");
                Namespace userPlane = new Namespace("upf")) {
            core.ip(
                    "link add s5 type veth peer name n6 netns " + userPlane.name(),
                    "address add " + Open5gs.SMF + "/24 dev s5",
                    "address add " + Open5gs.SGW + "/24 dev s5",
                    "link set s5 up",
                    // The phones send SIP from their own addresses, without a tunnel.
                    "route add local 10.45.0.0/16 dev lo");
            userPlane.ip(
                    "address add " + Open5gs.UPF + "/24 dev n6",
                    "link set n6 up",
                    "tuntap add name ogstun mode tun",
                    "address add 10.45.0.1/16 dev ogstun",
                    "address add 2001:db8:cafe::1/48 dev ogstun",
                    "link set ogstun up");
            userPlane
                    .start(
                            Map.of(),
                            "sh",
                            "-c",
                            "echo 1 | tee /proc/sys/net/ipv4/ip_forward /proc/sys/net/ipv6/conf/all/forwarding")
                    .exitsWith(0);
            try (Child upf = userPlane.start(
                            Map.of(), build.resolve("src/upf/open5gs-upfd"), "-c", Child.resource("open5gs/upf.yaml"));
                    Child tests = core.start(
                            Map.of(),
                            Path.of(System.getProperty("java.home"), "bin", "java"),
                            "-XX:TieredStopAtLevel=1",
                            "-cp",
                            System.getProperty("java.class.path"),
                            "-Dtier.home=" + Lab.HOME.toAbsolutePath(),
                            "-Dtier.work=work-open5gs",
                            "-D" + Open5gs.BUILD + "=" + build,
                            Open5gsIT.class.getName(),
                            Open5gsHabitsIT.class.getName(),
                            Open5gsRulesIT.class.getName(),
                            Open5gsCallsIT.class.getName())) {
                System.out.println(tests.exitsWith(0, Duration.ofMinutes(30)));
                assertThat(upf.isAlive()).as("%s", upf.output()).isTrue();
            }
        }
    }

    /** Runs the named test classes, and fails unless there are tests and all of them pass. */
    public static void main(String[] classes) {
        SummaryGeneratingListener listener = new SummaryGeneratingListener();
        LauncherFactory.create()
                .execute(
                        LauncherDiscoveryRequestBuilder.request()
                                .selectors(Stream.of(classes)
                                        .map(DiscoverySelectors::selectClass)
                                        .toList())
                                .build(),
                        listener);
        PrintWriter out = new PrintWriter(System.out, true, UTF_8);
        listener.getSummary().printFailuresTo(out, 25);
        long passed = listener.getSummary().getTestsSucceededCount();
        out.println("With the real SMF, " + passed + " of "
                + listener.getSummary().getTestsFoundCount() + " tests have passed.");
        Runtime.getRuntime().exit(passed > 0 && passed == listener.getSummary().getTestsFoundCount() ? 0 : 1);
    }
}
