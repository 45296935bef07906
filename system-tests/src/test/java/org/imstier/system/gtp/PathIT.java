package org.imstier.system.gtp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.common.base.Stopwatch;
import java.io.IOException;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.imstier.common.data.Octets;
import org.imstier.common.id.FlowId;
import org.imstier.common.net.IpAddress;
import org.imstier.gtp.tft.TftOperation;
import org.imstier.gtp.tft.TokenParameter;
import org.imstier.lab.sim.LabUe;
import org.imstier.lab.sim.MobileStation;
import org.imstier.lab.sim.PhoneCall;
import org.imstier.lab.sim.SgsnOptions;
import org.imstier.system.support.Api;
import org.imstier.system.support.ExtraGateway;
import org.imstier.system.support.FaultyPath;
import org.imstier.system.support.Lab;
import org.imstier.system.support.Network;
import org.imstier.system.support.RawSgsn;
import org.imstier.system.support.RawUdp;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import tools.jackson.databind.JsonNode;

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
    void anSgsnThatStaysSilentLosesItsContextsAndOneThatAnswersDoesNot() throws IOException {
        MobileStation bystander = station();
        try (RawSgsn sgsn = new RawSgsn("127.0.0.32", ExtraGateway.ADDRESS)) {
            sgsn.ask(16, NO_TEID, sgsn.create(older, ""));
            Stopwatch silence = Stopwatch.createStarted();
            assertThat(sgsn.expect(1)).as("no extension").hasSize(24);

            await().until(() -> Lab.rest().ue(older).status() == 404);

            assertThat(silence.elapsed()).isGreaterThan(Duration.ofSeconds(3));
            assertThat(ExtraGateway.imsis()).contains(bystander.imsi().toString());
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
    void theFormerSgsnOfAContextThatHasMovedCannotRemoveIt() throws IOException {
        try (RawSgsn former = new RawSgsn("127.0.0.36", ExtraGateway.ADDRESS);
                RawSgsn next = new RawSgsn("127.0.0.37", ExtraGateway.ADDRESS)) {
            String created = former.ask(16, NO_TEID, former.create(older, ""));
            String teid = RawSgsn.teidOf(created);
            JsonNode session = Network.audioSession(RawSgsn.addressOf(created));
            String call = "/sessions/" + session.path("id").asString();
            Octets tft = MobileStation.tft(
                            TftOperation.CREATE_NEW_TFT,
                            new TokenParameter(
                                    Octets.fromHex(session.path("token").asString()), List.of(new FlowId(1, 1))))
                    .encode();
            former.ask(
                    16,
                    teid,
                    "1000000033" + "14061405" + former.ends() + RawSgsn.QOS + "89%04x".formatted(tft.length()) + tft);
            new Api()
                    .call("PATCH", call, "{'components': [{'number': 1, 'downlinkBps': 20000}]}")
                    .ok();
            String update = former.expect(18);

            next.ask(18, teid, "1000000044" + "1100000055" + "1406" + next.ends() + RawSgsn.QOS);
            former.respond(update, NO_TEID, "01c0");

            await().during(Duration.ofMillis(500))
                    .until(() -> Network.contexts(RawSgsn.addressOf(created)).containsKey(6));
            next.delete(created);
            new Api().call("DELETE", call, null).ok();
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
        LabUe alice = network.registered(network.sgsn(
                "127.0.0.35",
                SgsnOptions.DEFAULT
                        .withGateways(ExtraGateway.ADDRESS)
                        .through(socket -> new FaultyPath(socket, fate))));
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
        MobileStation station =
                network.station(network.sgsn("127.0.0.35", SgsnOptions.DEFAULT.withGateways(ExtraGateway.ADDRESS)));
        station.attach();
        return station;
    }
}
