package org.imstier.system.sip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.imstier.system.support.Network.GREEDY;
import static org.imstier.system.support.Network.MEDIA;
import static org.imstier.system.support.Network.contexts;
import static org.imstier.system.support.Network.kbps;
import static org.imstier.system.support.Network.tft;
import static org.imstier.system.support.SippCall.establish;
import static org.imstier.system.support.SippCall.exchange;
import static org.imstier.system.support.SippCall.hangUp;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.imstier.common.id.Nsapi;
import org.imstier.common.net.IpAddress;
import org.imstier.gtp.tft.TftOperation;
import org.imstier.lab.sim.LabUe;
import org.imstier.lab.sim.MobileStation;
import org.imstier.system.support.Lab;
import org.imstier.system.support.Network;
import org.imstier.system.support.PdfPreference;
import org.imstier.system.support.SippCall;
import org.imstier.system.support.SippParty;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Offer and answer in every place that they can come, with SIPp as the phones and the whole tier behind them. */
@ExtendWith(Lab.class)
class SippIT {
    private static final String[] RELIABLE = {"Require: 100rel", "RSeq: 1"};
    private static final String RACK = "RAck: 1 1 INVITE";
    private static final String VIDEO = "m=video 7000 RTP/AVP 98\r\nb=AS:200\r\n";
    private static final String NO_VIDEO = "m=video 0 RTP/AVP 98\r\n";

    @RegisterExtension
    final Network network = new Network();

    private final SippCall call = new SippCall(Network.P_CSCF);
    private LabUe aliceUe;
    private LabUe bobUe;
    private SippParty alice;
    private SippParty bob;
    private String offer;
    private String answer;

    @BeforeEach
    void register() {
        aliceUe = network.attached();
        bobUe = network.attached();
        alice = call.party(aliceUe);
        bob = call.party(bobUe);
        offer = alice.audio(5000, 38);
        answer = bob.audio(6000, 38);
    }

    @AfterEach
    void noSessionIsLeft() {
        // A UE that has lost its address is no longer known at all.
        await().untilAsserted(() -> assertThat(List.of(aliceUe, bobUe))
                .map(ue -> Lab.rest().ue(ue.address()))
                .allMatch(view ->
                        view.status() == 404 || view.body().path("sessionCount").asInt(-1) == 0));
    }

    @Test
    void twoCallsShareAContextThatIsRevokedAfterTheLast() {
        MobileStation station = aliceUe.station();
        SippCall second = new SippCall(Network.P_CSCF);
        SippParty again = second.party(station.name(), aliceUe.address(), 5080);
        SippParty carol = second.party(network.attached());
        establish(again, carol, again.audio(5010, 38), carol.audio(6000, 38));
        again.then(() -> {
            assertThat(kbps(station.modify(MEDIA, GREEDY, tft(TftOperation.ADD_PACKET_FILTERS, again.token()))))
                    .isEqualTo(88);
            assertThat(contexts(aliceUe.address())).containsEntry(6, 81_200L);
        });
        exchange(again, carol, "INVITE", again.audio(5010, 20), 200, carol.audio(6000, 20));
        again.then(() -> assertThat(kbps(station.expectUpdate().qos())).isEqualTo(64));
        hangUp(again, carol);

        establish(alice, bob, offer, answer);
        alice.then(() -> {
            assertThat(kbps(station.activate(MEDIA, GREEDY, tft(TftOperation.CREATE_NEW_TFT, alice.token()))))
                    .isEqualTo(41);
            second.run();
            assertThat(kbps(station.expectUpdate().qos())).isEqualTo(41);
        });
        hangUp(alice, bob);
        call.run();

        assertThat(station.expectDelete().nsapi()).isEqualTo(MEDIA);
    }

    @Test
    void preconditionsReserveEarlyAndTheAnswerThatThe200RepeatsDoesNotUndoAnUpdate() {
        String unmet = "a=curr:qos local none\r\na=des:qos mandatory local sendrecv\r\n";
        alice.invite(bob, offer + unmet, "Supported: 100rel", "Require: precondition");
        bob.expect("INVITE").respond("INVITE", 183, answer + unmet, RELIABLE);
        alice.expect(183).send("PRACK", null, RACK);
        bob.expect("PRACK").respond("PRACK", 200, null);
        alice.expect(200).then(() -> bindAlice("38000/38000 ENABLED_DOWNLINK"));
        exchange(alice, bob, "UPDATE", alice.audio(5000, 24), 200, bob.audio(6000, 20));
        bob.then(() -> assertMedia("20000/24000 ENABLED_DOWNLINK")).respond("INVITE", 200, answer + unmet);
        alice.expect(200).ack(null).then(() -> assertMedia("20000/24000 ENABLED"));
        bob.expect("ACK");
        hangUp(alice, bob);

        call.run();

        assertThat(bob.last("INVITE").body()).startsWith(offer + unmet);
    }

    @Test
    void theOfferMayComeInAReliable183AndItsAnswerInThePrack() {
        alice.invite(bob, null, "Supported: 100rel");
        bob.expect("INVITE").respond("INVITE", 183, bob.audio(6000, 64), RELIABLE);
        alice.expect(183).then(() -> bindAlice("64000/64000 DISABLED")).send("PRACK", offer, RACK);
        bob.expect("PRACK").respond("PRACK", 200, null).respond("INVITE", 200, null);
        alice.expect(200).expect(200).ack(null).then(() -> assertMedia("64000/38000 ENABLED"));
        bob.expect("ACK");
        hangUp(alice, bob);

        call.run();
    }

    @Test
    void theOfferMayComeInA200AndItsAnswerInTheAck() {
        alice.invite(bob, null);
        bob.expect("INVITE").respond("INVITE", 200, answer);
        alice.expect(200).ack(offer);
        bob.expect("ACK").then(() -> bindAlice("38000/38000 ENABLED")).send("INVITE", null);
        alice.expect("INVITE").respond("INVITE", 200, alice.audio(5000, 50));
        bob.expect(200).then(() -> assertMedia("38000/38000 ENABLED")).ack(bob.audio(6000, 12));
        alice.expect("ACK").then(() -> assertMedia("12000/50000 ENABLED"));
        hangUp(alice, bob);

        call.run();
    }

    @Test
    void theOfferAndTheAnswerMayBeParts() {
        String part =
                "--b\r\nContent-Type: text/plain\r\n\r\nm=video\r\n--b\r\nContent-Type: application/sdp\r\n\r\n%s\r\n--b--\r\n";
        establish(alice, bob, part.formatted(offer), part.formatted(bob.audio(6000, 12)));
        alice.then(() -> bindAlice("12000/38000 ENABLED"));
        hangUp(alice, bob);

        call.run();

        assertThat(bob.last("INVITE").body()).startsWith(part.formatted(offer));
    }

    @Test
    void eachSideGetsThePdfThatItNames() {
        PdfPreference ofAlice = Network.otherPdf(aliceUe);
        PdfPreference ofBob = Network.otherPdf(bobUe);
        alice.invite(bob, ofAlice.addTo(offer)).expect(200).ack(null);
        bob.expect("INVITE").respond("INVITE", 488, ofBob.addTo(answer)).expect("ACK");
        bob.expect("INVITE").respond("INVITE", 200, answer).expect("ACK");
        hangUp(bob, alice);

        call.run();

        assertThat(Stream.of(alice, bob))
                .map(party -> PdfPreference.of(party.token()))
                .containsExactly(ofAlice, ofBob);
    }

    @Test
    void holdClosesGatesAndResumeOpensThem() {
        establishBound(bob);
        exchange(
                bob,
                alice,
                "INVITE",
                answer.replace("sendrecv", "sendonly"),
                200,
                offer.replace("sendrecv", "recvonly"));
        alice.then(() -> assertMedia("38000/38000 ENABLED_DOWNLINK"));
        exchange(
                alice,
                bob,
                "UPDATE",
                offer.replace("sendrecv", "inactive"),
                200,
                answer.replace("sendrecv", "inactive"));
        bob.then(() -> assertMedia("38000/38000 DISABLED"));
        exchange(bob, alice, "INVITE", answer, 200, offer);
        bob.then(() -> assertMedia("38000/38000 ENABLED"));
        hangUp(bob, alice);

        call.run();
    }

    @Test
    void mediaIsDeclinedAddedAndRemovedAndRtcpFollowsItsAttributes() {
        establishBound(alice);
        exchange(alice, bob, "INVITE", offer + VIDEO, 200, answer + NO_VIDEO);
        alice.then(() -> assertMedia("38000/38000 ENABLED"));
        exchange(
                alice,
                bob,
                "INVITE",
                offer + VIDEO.replace("7000", "7000/2"),
                200,
                answer + VIDEO.replace("7000", "8000/2"));
        alice.then(() -> assertThat(Network.flows(aliceUe))
                .map(flow -> flow.substring(0, flow.indexOf('/')))
                .containsExactly("1-1 38000", "1-2 2600", "2-1 200000", "2-2 10000", "2-3 200000", "2-4 10000"));
        exchange(alice, bob, "INVITE", offer + "a=rtcp:4000\r\n" + NO_VIDEO, 200, answer + NO_VIDEO);
        alice.then(() -> assertThat(Network.flows(aliceUe))
                .containsExactly("1-1 2600/2600 ENABLED 6001 4000", "1-2 38000/38000 ENABLED 6000 5000"));
        exchange(alice, bob, "INVITE", offer + "a=rtcp-mux\r\n" + NO_VIDEO, 200, answer + "a=rtcp-mux\r\n" + NO_VIDEO);
        alice.then(() -> assertThat(Network.flows(aliceUe)).containsExactly("1-1 40600/40600 ENABLED 6000 5000"));
        hangUp(alice, bob);

        call.run();
    }

    @Test
    void aReInviteThatFailsAfterItsEarlyAnswerRollsBack() {
        establishBound(alice);
        alice.send("INVITE", alice.audio(5000, 90) + VIDEO, "Supported: 100rel");
        bob.expect("INVITE")
                .respond("INVITE", 100, null)
                .then(() -> assertMedia("38000/38000 ENABLED"))
                .respond("INVITE", 183, bob.audio(6000, 90) + VIDEO, RELIABLE);
        alice.expect(183);
        exchange(alice, bob, "PRACK", null, 200, null, "RAck: 1 2 INVITE");
        bob.then(() -> assertMedia("90000/90000 ENABLED", "200000/200000 ENABLED"))
                .respond("INVITE", 603, null)
                .expect("ACK");
        alice.expect(603).ackFailure().then(() -> assertMedia("38000/38000 ENABLED"));
        hangUp(alice, bob);

        call.run();
    }

    @Test
    void glareChangesNothingAndTheRetryCounts() {
        establishBound(alice);
        alice.send("INVITE", alice.audio(5000, 90));
        bob.expect("INVITE").respond("INVITE", 100, null).send("INVITE", answer + VIDEO);
        alice.expect("INVITE").respond("INVITE", 491, null).expect("ACK");
        bob.expect(491)
                .ackFailure()
                .then(() -> await().until(() -> !alice.received("ACK").isEmpty()))
                .respond("INVITE", 491, null)
                .expect("ACK");
        alice.expect(491).ackFailure().then(() -> assertMedia("38000/38000 ENABLED"));
        exchange(alice, bob, "INVITE", alice.audio(5000, 90), 200, answer);
        alice.then(() -> assertMedia("38000/90000 ENABLED"));
        hangUp(alice, bob);

        call.run();
    }

    @Test
    void allForksAreAuthorizedAtTheMaximumUntilOneAnswers() {
        LabUe tabletUe = network.attached();
        SippParty tablet = call.party(bobUe.station().name(), tabletUe.address(), 5070);
        alice.invite(bob, offer + VIDEO);
        tablet.expect("INVITE").respond("INVITE", 183, tablet.audio(6500, 64) + VIDEO);
        bob.expect("INVITE")
                .respond("INVITE", 100, null)
                .then(() -> {
                    await().until(() -> !alice.received("SIP/2.0 183").isEmpty());
                    bindAlice("64000/38000 ENABLED_DOWNLINK", "200000/200000 ENABLED_DOWNLINK");
                })
                .respond("INVITE", 183, bob.audio(6000, 24) + NO_VIDEO);
        bob.then(() -> {
                    await().until(() -> alice.received("SIP/2.0 183").size() == 2);
                    assertThat(Network.flows(aliceUe))
                            .hasSize(4)
                            .startsWith("1-1 64000/38000 ENABLED_DOWNLINK 6500 5000 6000 5000");
                })
                .respond("INVITE", 200, null);
        tablet.expect("CANCEL")
                .respond("CANCEL", 200, null)
                .respond("INVITE", 487, null)
                .expect("ACK");
        alice.expect(183).expect(183).expect(200).ack(null).then(() -> {
            assertThat(Network.flows(aliceUe))
                    .containsExactly("1-1 24000/38000 ENABLED 6000 5000", "1-2 2600/2600 ENABLED 6001 5001");
            Network.awaitSessions(0, tabletUe);
        });
        bob.expect("ACK");
        hangUp(alice, bob);

        call.run();
    }

    @ParameterizedTest
    @ValueSource(ints = {5, 6})
    void theLossOfTheBearerOrOfTheAddressEndsTheCallTowardBothSides(int nsapi) {
        establishBound(alice);
        exchange(alice, bob, "INFO", null, 200, null);
        alice.meanwhile(() -> aliceUe.station().deactivate(new Nsapi(nsapi)));
        alice.expect("BYE").respond("BYE", 200, null);
        bob.expect("BYE").respond("BYE", 200, null);

        call.run();

        assertThat(List.of(alice.last("BYE"), bob.last("BYE")))
                .allSatisfy(bye ->
                        assertThat(bye.header("Reason")).isEqualTo("SIP;cause=503;text=\"the bearer was lost\""));
        assertThat(bob.last("BYE").header("CSeq")).as("after that of the INFO").isEqualTo("3 BYE");
        assertThat(bob.last("BYE").header("From")).isEqualTo(bob.last("INVITE").header("From"));
        assertThat(alice.last("BYE").header("From"))
                .isEqualTo(alice.last("SIP/2.0 200").header("To"));
        assertThat(Network.trace(aliceUe.address())).anyMatch(event -> event.endsWith("the bearer was lost"));
    }

    @Test
    void theLossOfTheCalleesBearerWhileItRingsEndsTheCall() {
        alice.invite(bob, offer).expect(180).expect(503).ackFailure();
        bob.expect("INVITE")
                .respond("INVITE", 180, null)
                .meanwhile(() -> {
                    Network.bindAll(bobUe, bob.token());
                    bobUe.station().deactivate(MEDIA);
                })
                .expect("CANCEL")
                .respond("CANCEL", 200, null)
                .respond("INVITE", 487, null)
                .expect("ACK");

        call.run();

        assertThat(alice.last("SIP/2.0 503").header("Warning")).contains("the bearer was lost");
    }

    @ParameterizedTest
    @ValueSource(strings = {"MESSAGE", "OPTIONS", "SUBSCRIBE", "REFER"})
    void otherMethodsPassOutsideACall(String method) {
        alice.begin(method, bobUe.station().name(), null, "Event: refer", "X-Unknown: a;b , c")
                .expect(200);
        bob.expect(method).respond(method, 200, null);

        call.run();

        assertThat(bob.last(method).header("X-Unknown")).isEqualTo("a;b , c");
        assertThat(bob.last(method).headers("P-Media-Authorization")).isEmpty();
    }

    @Test
    void otherMethodsPassWithinACall() {
        establishBound(alice);
        Stream.of("INFO", "MESSAGE", "OPTIONS", "REFER")
                .forEach(method -> exchange(alice, bob, method, null, 200, null));
        exchange(bob, alice, "NOTIFY", null, 200, null, "Event: refer", "Subscription-State: terminated");
        bob.then(() -> assertMedia("38000/38000 ENABLED"));
        hangUp(bob, alice);

        call.run();
    }

    @ParameterizedTest
    @CsvSource({"127.46.1.1, 127.0.0.1, TCP", "::1, ::1, UDP", "::1, ::1, TCP"})
    void aCallerOnAnotherTransportOrAddressFamilyIsHungUpOnOverIt(
            IpAddress address, IpAddress pCscf, String transport) {
        SippCall mixed = new SippCall(pCscf.withPort(5060));
        SippParty caller = mixed.unregistered("mixed" + transport, address, Network.unusedPort(), transport)
                .register(60);
        caller.begin("INVITE", bobUe.station().name(), offer)
                .expect(200)
                .ack(null)
                .expect("BYE")
                .respond("BYE", 200, null)
                .register(0);

        SippCall called = new SippCall(Network.P_CSCF);
        called.unregistered(bobUe.station().name(), bobUe.address(), 5070, "UDP")
                .expect("INVITE")
                .respond("INVITE", 200, answer)
                .expect("ACK")
                .send("BYE", null)
                .expect(200);

        CompletableFuture<Void> answering = CompletableFuture.runAsync(called::run);
        mixed.run();
        answering.join();

        assertThat(caller.last("BYE").header("Via"))
                .startsWith("SIP/2.0/" + transport + " " + pCscf.toUriHost() + ":5060");
        assertThat(Lab.rest().ue("sip:mixed" + transport + "@ims.test").status())
                .isEqualTo(404);
    }

    /** @param next the party that sends next, and so must wait */
    private void establishBound(SippParty next) {
        establish(alice, bob, offer, answer);
        next.then(() -> {
            await().until(() -> !bob.received("ACK").isEmpty());
            bindAlice("38000/38000 ENABLED");
        });
    }

    private void bindAlice(String... media) {
        Network.bindAll(aliceUe, alice.token());
        assertMedia(media);
    }

    /** The rates and the gate of the first flow of each m= line. */
    private void assertMedia(String... expected) {
        await().untilAsserted(() -> assertThat(Network.flows(aliceUe))
                .filteredOn(flow -> flow.startsWith("-1 ", 1))
                .map(flow -> flow.replaceAll("^\\S+ |( [0-9]+)+$", ""))
                .containsExactly(expected));
    }
}
