package org.imstier.system.gtp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.imstier.common.net.IpAddress;
import org.imstier.lab.sim.LabUe;
import org.imstier.lab.sim.MobileStation;
import org.imstier.lab.sim.PhoneCall;
import org.imstier.system.support.ExtraGateway;
import org.imstier.system.support.FaultyPath;
import org.imstier.system.support.Lab;
import org.imstier.system.support.Network;
import org.imstier.system.support.RawSgsn;
import org.imstier.system.support.RawUdp;
import org.imstier.system.support.Sgsns;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Contexts that their SGSN no longer has are removed, and no others. */
@ExtendWith(Lab.class)
class PathIT {
    private static final String NO_TEID = "00000000";

    @RegisterExtension
    static final ExtraGateway GATEWAY = new ExtraGateway(
            "echo-interval=1s",
            "path-timeout=3s",
            "wait-time=800ms",
            "extension-peers=127.0.0.31",
            "enterprise-number=1234");

    @RegisterExtension
    final Network network = new Network();

    private final String older = RawSgsn.newImsi();
    private final String newer = RawSgsn.newImsi();

    @Test
    void aNewRecoveryDropsTheOlderContextsAndKeepsTheOneBeingCreatedAlsoAfterTheGatewaysOwnRestart()
            throws IOException {
        MobileStation bystander = station();
        try (RawSgsn sgsn = new RawSgsn("127.0.0.30", ExtraGateway.ADDRESS)) {
            String counter = sgsn.ask(16, NO_TEID, sgsn.create(older, "0e07")).substring(32, 36);
            await().until(() ->
                    Lab.records("peers:" + ExtraGateway.IDENTITY).toString().contains("\"restartCounter\":7"));
            GATEWAY.crashAndRestart();

            String created = sgsn.ask(16, NO_TEID, sgsn.create(newer, "0e08"));

            assertThat(created.substring(32, 36)).startsWith("0e").isEqualTo(counter);
            await().until(() -> Lab.rest().ue(older).status() == 404);
            assertThat(ExtraGateway.imsis()).contains(newer, bystander.imsi().toString());
            sgsn.delete(created);
        }
    }

    @Test
    void anEchoCarriesTheGatewaysWaitTimeAndItsResponseCanTellOfARestart() throws IOException {
        try (RawSgsn sgsn = new RawSgsn("127.0.0.31", ExtraGateway.ADDRESS)) {
            sgsn.ask(16, NO_TEID, sgsn.create(older, "0e01"));
            String echo = sgsn.expect(1);
            assertThat(echo).endsWith("0000" + "ff000704d20100000320");
            sgsn.respond(echo, NO_TEID, "0e01");
            assertThat(ExtraGateway.imsis()).contains(older);

            sgsn.respond(sgsn.expect(1), NO_TEID, "0e02");

            await().atMost(Duration.ofSeconds(2))
                    .until(() -> Lab.rest().ue(older).status() == 404);
        }
    }

    @Test
    void anErrorIndicationRemovesItsContextIfItComesFromThatSgsn() throws IOException {
        try (RawSgsn sgsn = new RawSgsn("127.0.0.33", ExtraGateway.ADDRESS);
                RawUdp own = new RawUdp("127.0.0.33", "127.0.0.6", 2152);
                RawUdp stranger = new RawUdp("127.0.0.34", "127.0.0.6", 2152)) {
            String created = sgsn.ask(16, NO_TEID, sgsn.create(older, ""));
            sgsn.ask(
                    16,
                    RawSgsn.teidOf(created),
                    "1000000033" + "14061405" + sgsn.ends() + RawSgsn.QOS + "890006" + "211100023011");
            IpAddress ue = RawSgsn.addressOf(created);
            Function<String, byte[]> indication =
                    teid -> HexFormat.of().parseHex(RawSgsn.message(26, NO_TEID, 0, "10" + teid + "8500047f000021"));

            stranger.send(indication.apply("00000011"));
            own.send(indication.apply("00000033"));

            await().untilAsserted(() -> assertThat(Network.contexts(ue)).containsOnlyKeys(5));
            sgsn.delete(created);
        }
    }

    @Test
    @Tag("long")
    void anUpdateThatWasUnansweredWhenTheGatewayDiedIsSentAgain() throws IOException {
        AtomicBoolean deaf = new AtomicBoolean();

        FaultyPath.Fate fate = (datagram, incoming) -> {
            if (deaf.get() && datagram.at(1) == 18) {

                GATEWAY.crash();
                deaf.set(false);
                return List.of();
            }
            return List.of(Duration.ZERO);
        };
        LabUe alice =
                network.registered(network.sgsn("127.0.0.35", Sgsns.through(socket -> new FaultyPath(socket, fate))));
        LabUe bob = network.registered();
        PhoneCall call = Network.boundCall(alice, bob, 5000);
        deaf.set(true);

        call.reInvite(
                alice.audio(5000).withKbps(20).toSdp(),
                bob.audio(5000).withKbps(20).toSdp());
        await().until(() -> !deaf.get());
        GATEWAY.crashAndRestart();

        assertThat(Network.kbps(alice.station().expectUpdate().qos())).isEqualTo(23);
        await().until(() -> Lab.records("notices:" + ExtraGateway.IDENTITY).isEmpty());
    }

    private MobileStation station() {
        MobileStation station = network.station(network.sgsn("127.0.0.35", Sgsns.toward(ExtraGateway.ADDRESS)));
        station.attach();
        return station;
    }
}
