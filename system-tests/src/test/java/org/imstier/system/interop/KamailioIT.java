package org.imstier.system.interop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.Stream;
import org.imstier.common.net.IpAddress;
import org.imstier.lab.sim.LabUe;
import org.imstier.lab.sim.MobileStation;
import org.imstier.lab.sim.Phone;
import org.imstier.lab.sim.PhoneCall;
import org.imstier.system.support.Child;
import org.imstier.system.support.ExtraService;
import org.imstier.system.support.Lab;
import org.imstier.system.support.Network;
import org.imstier.system.support.Peers;
import org.imstier.system.support.Stations;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/**
 * Kamailio's P-CSCF with ims_qos has a master as its PCRF: one whose name it can resolve, as it must. Its UE is at our
 * gateway, and calls one of our P-CSCF's.
 */
@ExtendWith(Lab.class)
class KamailioIT {
    private static final InetSocketAddress P_CSCF = IpAddress.of("127.0.0.10").withPort(5060);

    @RegisterExtension
    final Network network = new Network();

    @Test
    void itRegistersCallsHangsUpAndIsToldOfALostBearer(@TempDir Path run) throws Exception {
        LabUe alice = network.takingRequests();
        LabUe bob = network.registered();
        MobileStation station = alice.station();
        try (ExtraService master = ExtraService.master("localhost");
                Child kamailio = start(run, master);
                Phone phone = new Phone(station.name(), alice.address().withPort(5064), P_CSCF, event -> {});
                Phone stranger =
                        new Phone("stranger", IpAddress.of("127.47.0.1").withPort(5064), P_CSCF, event -> {})) {
            await().atMost(Duration.ofSeconds(30))
                    .until(() -> master.log().contains("The link to kamailio.ims.test is open") || !kamailio.isAlive());
            assertThat(kamailio.isAlive()).as("%s", kamailio.output()).isTrue();

            stranger.expectResponse(stranger.send(stranger.newRegister(600), null), 403);
            phone.register(600);
            assertThat(Network.sessionCount(alice.address()))
                    .as("for its signalling")
                    .isEqualTo(1);

            PhoneCall call = call(phone, alice, bob, 5000);
            assertThat(Network.flows(alice))
                    .containsExactly("1-1 38000/38000 ENABLED 5000 5000", "1-2 2600/2600 ENABLED 5001 5001");
            call.hangUp();
            assertThat(station.expectDelete().nsapi()).isEqualTo(Network.MEDIA);
            Network.awaitSessions(1, alice);

            call(phone, alice, bob, 5010);
            station.deactivate(Network.MEDIA);
            bob.phone().respond(bob.phone().expectRequest("BYE"), 200, null);
            phone.respond(phone.expectRequest("BYE"), 200, null);
            Network.awaitSessions(1, alice);

            station.deactivate(MobileStation.PRIMARY);
            await().until(() -> Lab.rest().ue(alice.address()).status() == 404);
            // Kamailio's processes race for a new socket, and the loser complains before anything has been sent.
            assertThat(kamailio.output().replaceAll(".*Error on finding local host address.*", ""))
                    .doesNotContain("ERROR: cdp", "ERROR: ims_qos");
            assertThat(master.log()).as("each ASR was answered").doesNotContain("did not answer");
        }
    }

    /**
     * Its registrar needs the IPsec module, which deletes all of the machine's security associations when it starts. So
     * root runs it without the right to do that.
     */
    private static Child start(Path run, ExtraService master) throws IOException {
        master.awaitReadiness();
        Path files = Child.resource("kamailio");
        Stream<Object> unprivileged = System.getProperty("user.name").equals("root")
                ? Stream.of(
                        Peers.require("setpriv", "util-linux"), "--bounding-set=-net_admin", "--inh-caps=-net_admin")
                : Stream.empty();
        Stream<Object> kamailio = Stream.of(
                Peers.require("kamailio", "kamailio"),
                "-DD",
                "-E",
                "-Y",
                run,
                "-w",
                files,
                "-f",
                files.resolve("pcscf.cfg"));
        return Child.start(Stream.concat(unprivileged, kamailio).toArray());
    }

    @CanIgnoreReturnValue
    private static PhoneCall call(Phone phone, LabUe from, LabUe to, int port) {
        PhoneCall call = PhoneCall.establish(
                phone, to.phone(), from.audio(port).toSdp(), to.audio(port).toSdp());
        assertThat(Network.kbps(from.station().accept(Stations.expectInitiate(from.station()), Network.MEDIA)))
                .isEqualTo(41);
        return call;
    }
}
