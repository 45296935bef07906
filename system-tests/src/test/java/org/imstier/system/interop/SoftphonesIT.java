package org.imstier.system.interop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.Stream;
import org.imstier.lab.sim.LabUe;
import org.imstier.system.support.Certificates;
import org.imstier.system.support.Child;
import org.imstier.system.support.ExtraPCscf;
import org.imstier.system.support.Lab;
import org.imstier.system.support.Network;
import org.imstier.system.support.Peers;
import org.imstier.system.support.Softphone;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** baresip and linphone register with digest through the P-CSCF to Kamailio, and call. */
@ExtendWith(Lab.class)
@Tag("long")
class SoftphonesIT {
    private static Child kamailio;
    private static ExtraPCscf pCscf;

    @RegisterExtension
    final Network network = new Network();

    private LabUe alice;
    private LabUe bob;

    @BeforeAll
    static void start(@TempDir Path run) throws Exception {
        kamailio = Child.start(
                Peers.require("kamailio", "kamailio"),
                "-DD",
                "-E",
                "-Y",
                run,
                "-f",
                Child.resource("kamailio/scscf.cfg"));
        Certificates tls = Certificates.forAddress("127.0.0.1");
        pCscf = new ExtraPCscf(
                "phones",
                "core=sip:127.0.0.9:6060",
                "tls.port=5161",
                "tls.certificate=" + tls.certificate(),
                "tls.private-key=" + tls.key());
        pCscf.awaitReadiness();
    }

    @AfterAll
    static void stop() throws IOException {
        if (kamailio != null) {
            kamailio.close();
            pCscf.close();
            assertThat(kamailio.output()).doesNotContain("ERROR");
        }
    }

    @BeforeEach
    void attach() {
        alice = network.attached();
        bob = network.attached();
    }

    /** Both open their connections from 127.0.0.1, so only on UDP can one be the UE that has the context. */
    @ParameterizedTest
    @CsvSource({"baresip, linphone, tls", "linphone, baresip, tcp", "linphone, baresip, tls"})
    void oneCallsTheOtherHoldsResumesAndHangsUp(String callerProgram, String calleeProgram, String calleeTransport)
            throws IOException {
        try (Softphone caller = Softphone.start(callerProgram, alice, "udp");
                Softphone callee = Softphone.start(calleeProgram, bob, calleeTransport)) {
            await().atMost(Duration.ofSeconds(30)).until(() -> count("registrationCount") == 2);

            caller.call(bob);
            caller.awaitAnswer();
            callee.awaitAnswer();
            assertThat(count("sessionCount")).isEqualTo(2);
            Network.bindAll(alice, caller.token());
            assertGate("ENABLED");
            caller.hold();
            assertGate("ENABLED_UPLINK");
            // linphone ignores the command until its hold has had its response, which comes after the gate has closed.
            await().pollInterval(Duration.ofSeconds(1)).until(() -> {
                boolean resumed = Network.flows(alice).get(0).contains(" ENABLED ");
                if (!resumed) {
                    caller.resume();
                }
                return resumed;
            });
            callee.hangUp();

            await().until(() -> count("sessionCount") == 0);
            assertThat(alice.station().expectDelete().nsapi()).isEqualTo(Network.MEDIA);
        }
        await().until(() -> count("registrationCount") == 0);
    }

    private void assertGate(String gate) {
        await().untilAsserted(() -> assertThat(Network.flows(alice).get(0)).contains(" " + gate + " "));
    }

    private int count(String field) {
        return Stream.of(alice, bob)
                .mapToInt(ue ->
                        Lab.rest().ue(ue.phone().identity()).body().path(field).asInt(0))
                .sum();
    }
}
