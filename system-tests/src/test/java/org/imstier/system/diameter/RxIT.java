package org.imstier.system.diameter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.imstier.system.support.SippCall.establish;
import static org.imstier.system.support.SippCall.exchange;
import static org.imstier.system.support.SippCall.hangUp;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.imstier.common.id.UeAddress;
import org.imstier.common.net.IpAddress;
import org.imstier.diameter.base.Avp;
import org.imstier.diameter.base.AvpType;
import org.imstier.diameter.base.Avps;
import org.imstier.diameter.base.Command;
import org.imstier.diameter.base.Result;
import org.imstier.diameter.common.FlowAvps;
import org.imstier.lab.core.LabCore;
import org.imstier.policy.media.FlowStatus;
import org.imstier.policy.media.MediaComponent;
import org.imstier.system.support.Capture;
import org.imstier.system.support.DiameterCodes;
import org.imstier.system.support.ExtraPCscf;
import org.imstier.system.support.Lab;
import org.imstier.system.support.Network;
import org.imstier.system.support.RawPeer;
import org.imstier.system.support.RawSip;
import org.imstier.system.support.ScriptedPcrf;
import org.imstier.system.support.SippCall;
import org.imstier.system.support.SippParty;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** The P-CSCF in Rx mode with both parties on it, SIPp as the phones, and a PCRF that counts what it is sent. */
@ExtendWith(Lab.class)
class RxIT {
    private static final Result NOT_AUTHORIZED = new Result(5063, AvpType.THREE_GPP);
    private static final AvpType SPECIFIC_ACTION = AvpType.threeGpp("Specific-Action", DiameterCodes.SPECIFIC_ACTION);
    private static final String VIDEO = "m=video 7000 RTP/AVP 98\r\nb=AS:200\r\n";
    private static final AtomicInteger NUMBERS = new AtomicInteger();

    private static ScriptedPcrf pcrf;
    private static ExtraPCscf pCscf;

    private final int number = NUMBERS.incrementAndGet();
    private final SippCall call = new SippCall(ExtraPCscf.ADDRESS);
    private final SippParty alice = call.party("rx-alice" + number, IpAddress.of("127.47.1." + number), 5070);
    private final SippParty bob = call.party("rx-bob" + number, IpAddress.of("127.47.2." + number), 5070);
    private final String offer = alice.audio(5000, 38);
    private final String answer = bob.audio(6000, 38);

    @BeforeAll
    static void start() throws IOException {
        pcrf = new ScriptedPcrf();
        pCscf = ScriptedPcrf.startClient("rx", "t1=150ms", "max-call-duration=8s");
        pCscf.awaitReadiness();
    }

    @AfterAll
    static void stop() throws IOException {
        pcrf.close();
        pCscf.close();
    }

    @BeforeEach
    void reset() {
        pcrf.reset();
    }

    @Test
    void tsharkReadsTheRxOfACallWithHold() throws Exception {
        establish(alice, bob, offer, answer);
        exchange(
                alice,
                bob,
                "INVITE",
                offer.replace("sendrecv", "sendonly"),
                200,
                answer.replace("sendrecv", "recvonly"));
        hangUp(alice, bob);

        try (Capture capture = new Capture("rx")) {
            call.run();
            pcrf.assertEachEndedOnce(2);
            capture.finish();

            String ofAlice =
                    "diameter.applicationId == 16777236 && diameter.Framed-IP-Address.IPv4 == " + alice.address();
            assertThat(capture.rows("_ws.malformed", "_ws.expert.message")).isEmpty();
            assertThat(capture.rows(
                            ofAlice,
                            "diameter.Destination-Realm",
                            "diameter.Rx-Request-Type",
                            "diameter.Flow-Status",
                            "diameter.Max-Requested-Bandwidth-UL",
                            "diameter.Specific-Action",
                            "diameter.Destination-Host"))
                    .containsExactly(
                            "epc.test 0 3 38000 2,4,9",
                            "epc.test 1 2 38000  pcrf.epc.test",
                            "epc.test 1 0 38000  pcrf.epc.test");
            assertThat(capture.rows(ofAlice, "diameter.Flow-Description").get(0))
                    .isEqualTo("permit out 17 from any to %1$s 5000,permit out 17 from any to %1$s 5001"
                            .formatted(alice.address()));
        }
        assertThat(bob.last("INVITE").headers("P-Media-Authorization")).isEmpty();
    }

    @Test
    void byeFromTheCallee() {
        establish(alice, bob, offer, answer);
        hangUp(bob, alice);

        runAndExpectEndings(2);
    }

    @Test
    void cancel() {
        ring();
        alice.cancel().expect(200).expect(487).ackFailure();
        bob.expect("CANCEL")
                .respond("CANCEL", 200, null)
                .respond("INVITE", 487, null)
                .expect("ACK");

        runAndExpectEndings(2);
    }

    @Test
    void failure() {
        ring();
        bob.respond("INVITE", 486, null).expect("ACK");
        alice.expect(486).ackFailure();

        runAndExpectEndings(2);
    }

    @Test
    @Tag("long")
    void aCalleeThatSaysNothing() {
        alice.invite(bob, offer).expect(408).ackFailure();
        bob.expect("INVITE");

        runAndExpectEndings(2);
    }

    @Test
    void aDialogThatTheOtherSideHasForgotten() {
        establish(alice, bob, offer, answer);
        exchange(alice, bob, "UPDATE", null, 481, null);

        runAndExpectEndings(2);
    }

    @Test
    void aSessionThatIsRefreshedLivesOnAndOneThatIsNotExpiresWithoutABye() {
        establish(alice, bob, offer, answer, "Session-Expires: 2;refresher=uac");
        exchange(alice, bob, "UPDATE", null, 200, null, "x: 4;refresher=uac");
        alice.then(() -> {
            await().during(Duration.ofMillis(2_500))
                    .until(() ->
                            Network.trace(alice.address()).stream().noneMatch(event -> event.contains("ends call")));
            pcrf.assertEachEndedOnce(2);
        });

        runAndExpectEndings(2);

        assertThat(Network.trace(bob.address()))
                .anyMatch(event -> event.endsWith("the session was not refreshed within 4 s"));
    }

    @Test
    void theLongestDuration() {
        establish(alice, bob, offer, answer);
        expectByesOfBothSides();

        runAndExpectEndings(2);

        assertThat(alice.last("BYE").header("Reason")).contains("max-call-duration");
    }

    @Test
    void deregistration() {
        establish(alice, bob, offer, answer);
        bob.meanwhile(() -> deregisterFromAnotherPort(ExtraPCscf.ADDRESS));
        expectByes();

        runAndExpectEndings(2);

        assertThat(bob.last("BYE").header("Reason")).contains("cause=480");
    }

    @Test
    void deregistrationByTheNetwork() {
        establish(alice, bob, offer, answer);
        bob.meanwhile(() -> deregisterFromAnotherPort(IpAddress.of("127.0.0.1").withPort(LabCore.PORT)));
        expectByes();

        runAndExpectEndings(2);

        assertThat(bob.last("BYE").header("Reason")).contains("the core has ended the registration");
        assertThat(Lab.rest().ue(alice.address()).status()).isEqualTo(404);
    }

    @Test
    void theExpiryOfTheRegistration() {
        alice.register(3);
        establish(alice, bob, offer, answer);
        expectByes();

        runAndExpectEndings(2);

        assertThat(bob.last("BYE").header("Reason")).contains("the registration has expired");
    }

    @Test
    void anAbortForBothPartiesAtOnce() {
        establish(alice, bob, offer, answer);
        bob.meanwhile(() -> {
            assertThat(pcrf.push(alice.address(), Command.RX_ABORT_SESSION)).isEqualTo(Result.SUCCESS);
            assertThat(pcrf.push(bob.address(), Command.RX_ABORT_SESSION))
                    .isIn(Result.SUCCESS, Result.UNKNOWN_SESSION_ID);
        });
        expectByesOfBothSides();

        runAndExpectEndings(2);

        assertThat(pcrf.push(alice.address(), Command.RX_ABORT_SESSION)).isEqualTo(Result.UNKNOWN_SESSION_ID);
    }

    @Test
    void aReportEndsTheCallOnlyWhenAllItsMediaIsLost() {
        Avp video = FlowAvps.FLOWS.of(Avps.of(FlowAvps.MEDIA_COMPONENT_NUMBER.of(2)));
        establish(alice, bob, offer + VIDEO, answer + VIDEO);
        bob.then(() -> {
            assertThat(pcrf.push(alice.address(), Command.RX_RE_AUTH, SPECIFIC_ACTION.of(8)))
                    .isEqualTo(Result.SUCCESS);
            assertThat(pcrf.push(alice.address(), Command.RX_RE_AUTH, SPECIFIC_ACTION.of(9)))
                    .as("a refused change")
                    .isEqualTo(Result.SUCCESS);
            assertThat(pcrf.push(alice.address(), Command.RX_RE_AUTH, SPECIFIC_ACTION.of(4), video))
                    .isEqualTo(Result.SUCCESS);
        });
        exchange(bob, alice, "INFO", null, 200, null);
        bob.meanwhile(() -> assertThat(pcrf.push(alice.address(), Command.RX_RE_AUTH, SPECIFIC_ACTION.of(4)))
                .isEqualTo(Result.SUCCESS));
        expectByes();

        runAndExpectEndings(2);
    }

    @Test
    void aRefusalForTheCalleeGives488AndEndsTheCallersSession() {
        pcrf.judge(request ->
                request.ue().address().equals(UeAddress.of(bob.address())) ? NOT_AUTHORIZED : Result.SUCCESS);

        RawSip refusal = refusedInvite(488);

        assertThat(refusal.header("Warning")).contains("policy refused the media with 5063");
        assertThat(Network.trace(bob.address()))
                .anyMatch(event -> event.contains("gets 488") && event.contains("5063"));
        assertThat(pcrf.ended())
                .containsExactly(pcrf.aars(alice.address()).get(0).session());
    }

    @Test
    void aBusyPcrfGives503WithRetryAfter() {
        pcrf.judge(request -> Result.TOO_BUSY);

        RawSip refusal = refusedInvite(503);

        assertThat(refusal.header("Retry-After")).isEqualTo("2");
        assertThat(refusal.header("Warning")).contains("policy is unavailable");
        pcrf.assertEachEndedOnce(1);
    }

    @Test
    void anOfferOfMoreIsJudgedFirstAndWithdrawnIfTheCalleeRefusesIt() {
        establish(alice, bob, offer, answer);
        alice.then(() ->
                pcrf.judge(request -> request.service().components().size() > 1 ? NOT_AUTHORIZED : Result.SUCCESS));
        alice.send("INVITE", offer + VIDEO).expect(488).ackFailure().then(() -> pcrf.judge(request -> Result.SUCCESS));
        exchange(alice, bob, "INVITE", offer + VIDEO, 606, null);
        hangUp(alice, bob);

        runAndExpectEndings(2);

        assertThat(pcrf.aars(alice.address()).stream().skip(2))
                .map(aar -> aar.standing() + " "
                        + aar.service().components().stream()
                                .map(MediaComponent::status)
                                .toList())
                .containsExactly(
                        "PRELIMINARY [ENABLED, DISABLED]",
                        "PRELIMINARY [ENABLED, DISABLED]",
                        "FINAL [ENABLED, REMOVED]");
    }

    @Test
    void aRefusedAnswerEndsTheCallAfterItsAck() {
        pcrf.judge(request ->
                request.service().components().get(0).bandwidth().uplink() > 100_000 ? NOT_AUTHORIZED : Result.SUCCESS);
        establish(alice, bob, offer, bob.audio(6000, 500));
        expectByes();

        runAndExpectEndings(2);

        assertThat(alice.last("SIP/2.0 200").header("Warning")).contains("5063");
        assertThat(bob.last("BYE").header("Reason")).contains("cause=488");
    }

    @Test
    void aRefusedEarlyAnswerCancelsTheCall() {
        pcrf.judge(request -> request.ue().address().equals(UeAddress.of(alice.address()))
                        && request.service().components().get(0).bandwidth().uplink() > 100_000
                ? NOT_AUTHORIZED
                : Result.SUCCESS);
        alice.invite(bob, offer).expect(183).expect(488).ackFailure();
        bob.expect("INVITE")
                .respond("INVITE", 183, bob.audio(6000, 500))
                .expect("CANCEL")
                .respond("CANCEL", 200, null)
                .respond("INVITE", 487, null)
                .expect("ACK");

        runAndExpectEndings(2);

        assertThat(alice.last("SIP/2.0 488").header("Warning")).contains("5063");
    }

    @Test
    void anEarlyDialogThatIsTerminatedLosesItsGates() {
        alice.invite(bob, offer).expect(183).expect(199).expect(486).ackFailure();
        bob.expect("INVITE")
                .respond("INVITE", 183, answer)
                .respond("INVITE", 199, null)
                .respond("INVITE", 486, null)
                .expect("ACK");

        runAndExpectEndings(2);

        assertThat(pcrf.aars(alice.address()))
                .map(aar -> aar.service().components().get(0).status())
                .containsExactly(FlowStatus.DISABLED, FlowStatus.ENABLED_DOWNLINK, FlowStatus.DISABLED);
    }

    @Test
    void anAnswerThatCrossesTheCancelIsHungUp() {
        alice.invite(bob, offer)
                .expect(100)
                .then(() -> await().until(() -> !bob.received("INVITE").isEmpty()))
                .cancel()
                .expect(200)
                .expect(487)
                .ackFailure();
        bob.expect("INVITE")
                .then(() -> pcrf.assertEachEndedOnce(2))
                .respond("INVITE", 200, answer)
                .expect("ACK");
        expectByes();

        runAndExpectEndings(2);
    }

    @Test
    void forkingIsSignalledFromTheSecondEarlyDialogUntilTheAnswer() {
        SippParty tablet = call.party("rx-bob" + number, bob.address(), 5080);
        alice.invite(bob, offer).expect(183).expect(183).expect(200).ack(null);
        tablet.expect("INVITE")
                .respond("INVITE", 183, tablet.audio(6500, 64))
                .expect("CANCEL")
                .respond("CANCEL", 200, null)
                .respond("INVITE", 487, null)
                .expect("ACK");
        bob.expect("INVITE")
                .respond("INVITE", 100, null)
                .then(() -> await().until(() -> !alice.received("SIP/2.0 183").isEmpty()))
                .respond("INVITE", 183, answer)
                .respond("INVITE", 200, answer)
                .expect("ACK");
        hangUp(alice, bob);

        runAndExpectEndings(3);

        assertThat(pcrf.aars(alice.address()))
                .map(aar -> aar.standing() + " "
                        + aar.service().components().get(0).bandwidth().uplink())
                .containsExactly("FINAL 38000", "FINAL 64000", "FORKED 38000", "FINAL 38000");
    }

    private void ring() {
        alice.invite(bob, offer).expect(180);
        bob.expect("INVITE").respond("INVITE", 180, null);
    }

    private void expectByes() {
        List.of(alice, bob).forEach(party -> party.expect("BYE").respond("BYE", 200, null));
    }

    /** Each side of the P-CSCF ends the call by itself, so a party gets a BYE from both. */
    private void expectByesOfBothSides() {
        List.of(alice, bob).forEach(SippParty::ignoreTheUnexpected);
        expectByes();
    }

    private void runAndExpectEndings(int sessions) {
        call.run();
        pcrf.assertEachEndedOnce(sessions);
    }

    private RawSip refusedInvite(int status) {
        SippCall refused = new SippCall(ExtraPCscf.ADDRESS);
        SippParty caller = refused.unregistered("rx-alice" + number, alice.address(), 5070, "UDP")
                .invite(bob, offer)
                .expect(status)
                .ackFailure();
        refused.run();
        return caller.last("SIP/2.0 " + status);
    }

    private void deregisterFromAnotherPort(InetSocketAddress server) {
        try (RawPeer peer = RawPeer.udp(alice.address(), 0, server)) {
            peer.ask(peer.register("rx-alice" + number).with("Contact", "*").with("Expires", "0"), 200);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
