package org.imstier.system.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.imstier.common.net.IpAddress;
import org.imstier.lab.sim.LabUe;
import org.imstier.lab.sim.Sgsn;
import org.imstier.system.support.Child;
import org.imstier.system.support.Containers;
import org.imstier.system.support.Lab;
import org.imstier.system.support.Network;
import org.imstier.system.support.Peers;
import org.imstier.system.support.SippCall;
import org.imstier.system.support.SippParty;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The commands as a user types them. These tests need the ports, so they run after the shared stack has stopped. */
@Order(Order.DEFAULT + 3)
class TierCommandIT {
    private static final Path DATA = Lab.WORK.resolve("a stack of its own");

    private final Map<String, String> environment = new HashMap<>(Map.of("TIER_DATA", DATA.toString()));

    @BeforeAll
    static void freeThePorts() throws IOException {
        Lab.stop();
        if (Files.exists(DATA)) {
            MoreFiles.deleteRecursively(DATA, RecursiveDeleteOption.ALLOW_INSECURE);
        }
    }

    @AfterEach
    void down() throws Exception {
        tier(0, "down");
    }

    @Test
    void theDemoOfTheReleaseNeedsOnlyAJreAndLeavesNothingRunning(@TempDir Path elsewhere) throws Exception {
        String archive = Child.start(Lab.HOME.resolve("deploy/release").toAbsolutePath(), elsewhere)
                .exitsWith(0)
                .strip();
        Child.start("tar", "-xzf", archive, "-C", elsewhere, "--strip-components=1")
                .exitsWith(0);
        environment.put("JAVA_HOME", Containers.image().resolve("opt/java").toString());
        environment.put("TIER_PDF_TOKENFORM", "compact"); // The other tests have the full form.
        assertThat(new Child(environment, elsewhere.resolve("tier"), "demo").exitsWith(0))
                .containsSubsequence(
                        "pdf-2",
                        "ready",
                        "alice: REGISTER",
                        "of pdf-2.ims.test",
                        "cause 209",
                        "81200/81200 bit/s",
                        "revoke the context",
                        "group token",
                        "erin: packet on NSAPI 6",
                        "gave up",
                        "grace: PDU Notification",
                        "Stopped 8 processes");

        assertThat(ProcessHandle.allProcesses().flatMap(process -> process.info().commandLine().stream()))
                .noneMatch(command -> command.contains(DATA.getFileName().toString()));
    }

    @Test
    void aShortChaosRunLosesNothingAndLeavesNothing() throws Exception {
        assertThat(tier(0, "chaos", "--faults", "2"))
                .containsSubsequence("fault 2 of 2", "calls completed", " 0  violations");
    }

    @Test
    @Tag("long")
    void aBenchmarkGivesItsFiguresAsJsonAndRefusesAWrongOption() throws Exception {
        String output = tier(
                0, "bench", "policy", "--json", "--no-c2", "--rate=200", "--warm-up=2", "--seconds=2", "--rounds=2");

        JsonNode figures = JsonMapper.shared().readTree(output.substring(output.indexOf('{')));
        assertThat(figures.path("failed").asBoolean(true)).isFalse();
        assertThat(figures.path("cpuMicrosPerRequest.master").asDouble())
                .isPositive()
                .isLessThan(figures.path("cpuMicrosPerRequest").asDouble());
        assertThat(figures.at("/spread/p99Ms")).hasSize(2);
        assertThat(tier(1, "bench", "tier", "--rounds=0")).contains("--rounds at least 1");
    }

    @Test
    void aPortInUseIsNamedAndFailsTheDemoToo() throws Exception {
        try (ServerSocket squatter = new ServerSocket(3868, 1, InetAddress.getLoopbackAddress())) {
            for (String command : List.of("up", "demo")) {
                assertThat(tier(1, command))
                        .contains("master cannot listen on TCP 127.0.0.1:" + squatter.getLocalPort(), "master.log");
            }
        }
        assertThat(tier(1, "status")).doesNotContain("pid");
    }

    @Test
    void aServiceThatFailsIsNamedWithItsLogAndTheCause() throws Exception {
        tier(0, "start", "redis");
        environment.put("TIER_PCSCF_EARLYMEDIA", "sideways");

        assertThat(tier(1, "start", "p-cscf"))
                .contains("p-cscf exited", "p-cscf.log", "tier.p-cscf.early-media", "sideways");

        environment.put("TIER_TOKEN_ROTATON", "1d");
        assertThat(tier(1, "start", "token")).contains("TIER_TOKEN_ROTATON is not a setting", "TIER_TOKEN_ROTATION");
    }

    @Test
    void theDemoDoesNotEmptyADirectoryThatIsNotAStacks(@TempDir Path data) throws Exception {
        Path notes =
                Files.writeString(Files.createDirectory(data.resolve("demo")).resolve("options.json"), "{}");
        environment.put("TIER_DATA", data.toString());

        tier(0, "down");

        assertThat(tier(1, "demo")).contains("has files that no stack made");
        assertThat(notes).hasContent("{}");
    }

    @Test
    void aPolicyFileIsCheckedWithoutAStack(@TempDir Path folder) throws Exception {
        Path file = folder.resolve("my policy.yaml");
        Files.writeString(file, "media:\r\n  audio:\r\n    default: 64 kbps\r\n", StandardCharsets.UTF_16);
        tier(0, "check", file.toString());

        Files.writeString(file, "media:\n  audio:\n    default: fast\n");
        assertThat(tier(1, "check", file.toString())).contains("my policy.yaml", "line 3", "fast");
    }

    @Test
    void wrongArgumentsAreExplained() throws Exception {
        assertThat(tier(1, "start", "pdf-3")).contains("'pdf-3' is not one of redis, core, token");
        assertThat(tier(1, "up", "--core", "127.0.0.1:5070")).contains("is not sip:HOST[:PORT]");
        assertThat(tier(1, "bench", "pcscf", "--one-process")).contains("--one-process is for policy");
        assertThat(tier(2, "sideways")).contains("Unmatched argument");
    }

    @Test
    @Tag("long")
    void kamailioServesAsTheStandbyCoreAndAKilledServiceIsStartedWithTheSettingsOfTheEnvironment(@TempDir Path logs)
            throws Exception {
        String kamailio = Peers.require("kamailio", "kamailio");
        try (Child core = Child.start(kamailio, "-DD", "-E", "-Y", logs, "-f", Child.resource("kamailio/scscf.cfg"));
                Sgsn sgsn = new Sgsn(IpAddress.of("127.0.0.3"), event -> {}, Clock.systemUTC())) {
            environment.put("TIER_PDF_TOKENFORM", "compact");
            tier(0, "up", "--core", "sip:127.0.0.9:6061;transport=tcp,sip:127.0.0.9:6060");
            assertThat(tier(0, "status")).doesNotContain("core");
            assertThat(tier(1, "up")).contains("another core");
            ProcessHandle.of(Long.parseLong(
                            Files.readString(DATA.resolve("p-cscf.pid")).strip()))
                    .orElseThrow()
                    .destroyForcibly();
            assertThat(tier(1, "status")).containsPattern("p-cscf +stopped");
            environment.put("TIER_PCSCF_MAXCALLDURATION", "5s");
            tier(0, "start", "p-cscf");

            sgsn.open();
            try (LabUe alice = LabUe.attach(sgsn, "alice", 1, event -> {});
                    LabUe bob = LabUe.attach(sgsn, "bob", 2, event -> {})) {
                SippCall call = new SippCall(Network.P_CSCF);
                SippParty caller =
                        call.unregistered("alice", alice.address(), 5070, "UDP").register(600);
                SippParty callee = call.party(bob);
                SippCall.establish(caller, callee, caller.audio(5000, 38), callee.audio(6000, 38));
                callee.meanwhile(() -> Network.bindAll(bob, callee.token()));
                List.of(caller, callee).forEach(party -> party.expect("BYE").respond("BYE", 200, null));
                call.run();

                assertThat(caller.last("SIP/2.0 401").header("WWW-Authenticate"))
                        .contains("nonce=")
                        .doesNotContain("ck=", "ik=");
                assertThat(callee.token().length()).isEqualTo(62);
                assertThat(bob.station().expectDelete().nsapi()).isEqualTo(Network.MEDIA);
            }
            assertThat(core.output()).doesNotContain("ERROR");
        }
    }

    @CanIgnoreReturnValue
    private String tier(int status, String... arguments) throws Exception {
        try (Child child = new Child(environment, Lab.tierCommand(arguments))) {
            return child.exitsWith(status);
        }
    }
}
