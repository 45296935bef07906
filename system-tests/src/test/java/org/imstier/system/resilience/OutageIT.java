package org.imstier.system.resilience;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.imstier.system.support.Network.GREEDY;
import static org.imstier.system.support.Network.MEDIA;
import static org.imstier.system.support.Network.boundCall;
import static org.imstier.system.support.Network.kbps;
import static org.imstier.system.support.Network.sessionCount;
import static org.imstier.system.support.Network.tft;
import static org.imstier.system.support.Network.view;

import java.io.IOException;
import java.time.Duration;
import java.util.HexFormat;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.imstier.common.data.Octets;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.tft.TftOperation;
import org.imstier.lab.sim.LabUe;
import org.imstier.lab.sim.PhoneCall;
import org.imstier.lab.stack.StackOptions;
import org.imstier.lab.wire.Summaries;
import org.imstier.sip.message.SipRequest;
import org.imstier.sip.message.SipResponse;
import org.imstier.system.support.Child;
import org.imstier.system.support.ExtraService;
import org.imstier.system.support.Lab;
import org.imstier.system.support.Network;
import org.imstier.system.support.RawUdp;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;

/** One process of the stack is killed or paused while a call is up. */
@ExtendWith(Lab.class)
@Order(Order.DEFAULT + 1)
class OutageIT {
    @RegisterExtension
    final Network network = new Network();

    private LabUe alice;
    private LabUe bob;
    private PhoneCall call;

    @BeforeEach
    void establish() {
        alice = network.registered();
        bob = network.registered();
        call = boundCall(alice, bob, 5000);
    }

    @AfterEach
    void restore() {
        Lab.stack().up(StackOptions.DEFAULT);
    }

    @Test
    void aCallSurvivesTheRestartOfSeveralServicesWhichWaitForRedis() throws IOException {
        byte[] echo = echoResponse();
        Stream.of("p-cscf", "gateway", "token", "redis").forEach(Lab::kill);
        CompletableFuture<Void> early =
                CompletableFuture.runAsync(() -> Lab.stack().start("token"));
        await().atMost(Duration.ofSeconds(30)).until(() -> Lab.log("token").contains("Waiting for Redis"));
        restore();
        early.join();

        assertThat(echoResponse()).as("the restart counter").isEqualTo(echo);

        call.reInvite(
                alice.audio(5000).withKbps(20).toSdp(),
                bob.audio(5000).withKbps(20).toSdp());
        assertThat(kbps(alice.station().expectUpdate().qos())).isEqualTo(23);
        assertThat(alice.station().sendPacket(MEDIA, bob.station(), 5000)).isPresent();
        assertThat(network.attached().address()).isNotIn(alice.address(), bob.address());
        assertHangUpReleasesEverything();
    }

    /** It takes over the address, as a standby does. Its Diameter identity is its own. */
    @Test
    @Tag("long")
    void anotherPCscfReplicaFinishesTheCall() throws IOException {
        Lab.kill("p-cscf");
        try (ExtraService replica = new ExtraService(
                "p-cscf-service",
                18091,
                Map.of(),
                Stream.of("tier.diameter.identity=replica.ims.test", "tier.p-cscf.core=sip:127.0.0.1:5070"))) {
            replica.awaitReadiness();

            call.reInvite(
                    alice.audio(5000).withKbps(20).toSdp(),
                    bob.audio(5000).withKbps(20).toSdp());
            assertThat(kbps(alice.station().expectUpdate().qos())).isEqualTo(23);
            assertHangUpReleasesEverything();
        }
    }

    @Test
    void withoutRedisPacketsGoOnNewWorkIsRefusedAndAnAnswerWaits() {
        SipRequest sent =
                call.caller().send("INVITE", alice.audio(5000).withKbps(20).toSdp());
        SipRequest offer = bob.phone().expectRequest("INVITE");
        Lab.kill("redis");
        bob.phone().respond(offer, 200, bob.audio(5000).withKbps(20).toSdp());

        assertThat(alice.station().sendPacket(MEDIA, bob.station(), 5000)).isPresent();
        alice.phone().expectResponse(alice.phone().invite(bob.phone().identity(), null), 503);
        assertThatThrownBy(network::attached).hasMessageContaining("cause 199");
        assertThat(Lab.rest().ue(alice.address()).status()).isEqualTo(503);

        restore();
        alice.phone().expectResponse(sent, 200);
        call.caller().send("ACK", null);
        assertThat(kbps(alice.station().expectUpdate().qos())).isEqualTo(23);
        assertHangUpReleasesEverything();
    }

    @Test
    void theOtherPdfTakesOverAndHonoursTheFirstOnesToken() {
        Octets token = alice.call(bob, 5010).caller().token();
        String pdf = pdfOf(alice);

        Lab.kill(pdf);
        await().ignoreExceptions().until(() -> !pdfOf(alice).equals(pdf));

        assertThat(kbps(alice.station().modify(MEDIA, GREEDY, tft(TftOperation.NO_TFT_OPERATION, token))))
                .isEqualTo(88);
        call.hangUp();
        assertThat(kbps(alice.station().expectUpdate().qos())).isEqualTo(41);
    }

    @Test
    @Tag("long")
    void withoutTheMasterNewWorkIsRefusedAndAHangUpTakesEffectLater() {
        Lab.kill("master");

        SipResponse refusal = alice.phone()
                .expectResponse(
                        alice.phone()
                                .invite(
                                        bob.phone().identity(),
                                        alice.audio(5010).toSdp()),
                        503);
        assertThat(refusal.headers().lines("Warning"))
                .singleElement()
                .asString()
                .contains("master.ims.test");
        assertThat(refusal.headers().lines("Retry-After")).containsExactly("2");
        GtpMessage rejection = bob.station()
                .activate(
                        MEDIA,
                        GREEDY,
                        tft(TftOperation.CREATE_NEW_TFT, call.callee().token()));
        assertThat(Summaries.of(rejection)).endsWith("cause 209, NSAPI 6, rejection code 5");
        assertThatThrownBy(network::attached).hasMessageContaining("cause 199");
        call.hangUp();

        restore();
        assertThat(alice.station().expectDelete().nsapi()).isEqualTo(MEDIA);
        await().until(() -> sessionCount(alice.address()) + sessionCount(bob.address()) == 0);
    }

    @Test
    @Tag("long")
    void aPdfThatHangsCostsOneTimeLimitAndLeavesNoSession() throws Exception {
        String pdf = pdfOf(alice);
        signal("-STOP", pdf);
        try {
            SipResponse refusal = alice.phone()
                    .expectResponse(alice.phone().invite(bob.phone().identity(), null), 503);

            assertThat(refusal.headers().lines("Warning"))
                    .singleElement()
                    .asString()
                    .contains(pdf + ".ims.test did not answer within 3000 ms");
        } finally {
            signal("-CONT", pdf);
        }
        await().until(() -> sessionCount(alice.address()) == 1);
        assertHangUpReleasesEverything();
    }

    private void assertHangUpReleasesEverything() {
        call.hangUp();
        assertThat(alice.station().expectDelete().nsapi()).isEqualTo(MEDIA);
        assertThat(sessionCount(alice.address()) + sessionCount(bob.address())).isZero();
    }

    private static byte[] echoResponse() throws IOException {
        try (RawUdp sgsn = new RawUdp("127.0.0.4", "127.0.0.2", 2123)) {
            sgsn.send(HexFormat.of().parseHex("320100040000000000010000"));
            return sgsn.receive();
        }
    }

    private static String pdfOf(LabUe ue) {
        return view(ue.address()).path("pdf").asString().replace(".ims.test", "");
    }

    private static void signal(String signal, String name) throws Exception {
        try (Child kill = Child.start(
                "sh",
                "-c",
                "kill \"$0\" \"$1\"",
                signal,
                Lab.stack().process(name).orElseThrow().pid())) {
            kill.exitsWith(0);
        }
    }
}
