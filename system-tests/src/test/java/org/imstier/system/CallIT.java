package org.imstier.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.imstier.system.support.Network.GREEDY;
import static org.imstier.system.support.Network.MEDIA;
import static org.imstier.system.support.Network.boundCall;
import static org.imstier.system.support.Network.contexts;
import static org.imstier.system.support.Network.kbps;
import static org.imstier.system.support.Network.sessionCount;
import static org.imstier.system.support.Network.tft;
import static org.imstier.system.support.Network.view;

import gov.nist.javax.sip.message.SIPMessage;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.message.SIPResponse;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.imstier.common.data.Octets;
import org.imstier.gtp.tft.TftOperation;
import org.imstier.lab.sim.CallLeg;
import org.imstier.lab.sim.Phone;
import org.imstier.lab.sim.PhoneCall;
import org.imstier.lab.sim.Ue;
import org.imstier.policy.token.AuthorizationToken;
import org.imstier.sip.message.Headers;
import org.imstier.system.support.Lab;
import org.imstier.system.support.Network;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How each SIP message of a call shows in its AF sessions. */
@ExtendWith(Lab.class)
class CallIT {
    private static final String TOKEN = "P-Media-Authorization";

    @RegisterExtension
    final Network network = new Network();

    private Ue alice;
    private Ue bob;
    private Phone caller;
    private Phone callee;
    private String offer;
    private String answer;

    @BeforeEach
    void register() {
        alice = network.registered();
        bob = network.registered();
        caller = alice.phone();
        callee = bob.phone();
        offer = alice.audio(5000).toSdp();
        answer = bob.audio(6000).toSdp();
    }

    @Test
    void eachSideGetsOneTokenOfItsOwnPdfAndCannotSupplyAny() {
        SIPRequest sent = caller.newInvite(callee.identity());
        Headers.append(sent, TOKEN, "0004FF");
        Headers.append(sent, "P-Asserted-Identity", "<sip:boss@ims.test>");
        caller.send(sent, offer);
        SIPRequest invite = callee.expectRequest("INVITE");
        callee.respond(invite, 180, null);
        List<String> early = Headers.values(caller.expectResponse(sent, 180), TOKEN);
        SIPResponse ok = callee.respond(invite, 200, answer);
        callee.send(ok, null);

        assertThat(Headers.values(caller.expectResponse(sent, 200), TOKEN)).isEqualTo(early);
        assertThat(Headers.values(caller.expectResponse(sent, 200), TOKEN))
                .as("the retransmission")
                .isEqualTo(early);
        assertThat(early)
                .map(CallIT::issuer)
                .containsExactly(view(alice.address()).path("pdf").asString());
        assertThat(Headers.values(invite, TOKEN))
                .map(CallIT::issuer)
                .containsExactly(view(bob.address()).path("pdf").asString());
        assertThat(Headers.values(invite, "P-Asserted-Identity")).containsExactly("<" + caller.identity() + ">");
        assertThat(invite.getRawContent()).isEqualTo(offer.getBytes(UTF_8));
    }

    @Test
    void theCalleeCanHaveItsBearerBeforeItAnswersButNoMediaOnIt() {
        SIPRequest sent = caller.invite(callee.identity(), offer);
        SIPRequest invite = callee.expectRequest("INVITE");
        Octets token = Octets.fromHex(Headers.values(invite, TOKEN).get(0));

        assertThat(kbps(bob.station().activate(MEDIA, GREEDY, tft(TftOperation.CREATE_NEW_TFT, token))))
                .isEqualTo(41);
        assertThat(bob.station().sendPacket(MEDIA, alice.station(), 5000)).isEmpty();

        callee.respond(invite, 200, answer);
        caller.expectResponse(sent, 200);
        bob.station().expectUpdate();
        assertThat(bob.station().sendPacket(MEDIA, alice.station(), 5000)).isPresent();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void cancelEndsBothSessions(boolean ringing) {
        SIPRequest sent = caller.invite(callee.identity(), offer);
        SIPRequest invite = callee.expectRequest("INVITE");
        assertSessions(1);
        if (ringing) {
            callee.respond(invite, 180, null);
            caller.expectResponse(sent, 180);
        }

        caller.cancel(sent);
        if (ringing) {
            callee.respond(callee.expectRequest("CANCEL"), 200, null);
            callee.respond(invite, 487, null);
        }

        caller.expectResponse(sent, 487);
        assertSessions(0);
    }

    @Test
    void aFailureEndsBothSessions() {
        SIPRequest sent = caller.invite(callee.identity(), offer);
        callee.respond(callee.expectRequest("INVITE"), 486, null);

        caller.expectResponse(sent, 486);
        assertSessions(0);

        caller.expectResponse(caller.invite("sip:nobody@ims.test", offer), 404);
        assertSessions(0);
    }

    @Test
    void aCalleeThatNeverAnswersTimesOutAndEndsBothSessions() {
        SIPRequest sent = caller.invite(callee.identity(), offer);
        callee.expectRequest("INVITE");

        Optional<SIPMessage> response = caller.inbox().poll(message -> true, Duration.ofSeconds(40));

        assertThat(response.orElseThrow().getFirstLine()).startsWith("SIP/2.0 408");
        assertThat(response.orElseThrow().getCallId()).isEqualTo(sent.getCallId());
        assertSessions(0);
    }

    @Test
    void aRetransmittedInviteIsOneSession() {
        SIPRequest sent = caller.invite(callee.identity(), offer);
        caller.send(sent, null);
        callee.expectRequest("INVITE");
        caller.send(sent, null);

        assertThat(callee.inbox().poll(message -> true, Duration.ofMillis(300))).isEmpty();
        assertSessions(1);
    }

    @Test
    void aReInviteThatIsRefusedOrMalformedLeavesTheCallAsItWas() {
        PhoneCall call = boundCall(alice, bob, 5000);

        call.exchange("INVITE", alice.audio(5000).withKbps(500).toSdp(), 488, null);
        caller.expectResponse(call.caller().send("INVITE", "v=0\r\nm=audio 99999 RTP/AVP 0\r\n"), 400);

        assertThat(contexts(alice.address())).containsEntry(6, 40_600L);
        call.reversed().hangUp();
        assertSessions(0);
    }

    @Test
    void theOfferMayComeInThe200AndItsAnswerInTheAck() {
        PhoneCall call = PhoneCall.establish(caller, callee, null, answer, offer);

        assertThat(kbps(alice.station()
                        .activate(
                                MEDIA,
                                GREEDY,
                                tft(TftOperation.CREATE_NEW_TFT, call.caller().token()))))
                .isEqualTo(41);
        assertThat(alice.station().sendPacket(MEDIA, bob.station(), 6000)).isPresent();
    }

    @Test
    void earlyMediaFollowsPrackAndUpdateAndOpensFullyWithThe200() {
        SIPRequest sent = caller.invite(callee.identity(), offer);
        SIPRequest invite = callee.expectRequest("INVITE");
        SIPResponse progress = callee.respond(invite, 183, answer);
        PhoneCall early = new PhoneCall(
                CallLeg.ofCaller(caller, caller.expectResponse(sent, 183)), CallLeg.ofCallee(callee, invite, progress));
        alice.station()
                .activate(
                        MEDIA,
                        GREEDY,
                        tft(TftOperation.CREATE_NEW_TFT, early.caller().token()));
        assertThat(view(alice.address()).at("/contexts/1/flows/0/gate").asString())
                .isEqualTo("ENABLED_DOWNLINK");

        early.exchange("PRACK", offer, 200, bob.audio(6000).withKbps(30).toSdp());
        assertThat(contexts(alice.address())).containsEntry(6, 32_600L);
        early.reversed().exchange("UPDATE", bob.audio(6000).withKbps(20).toSdp(), 200, offer);
        callee.respond(invite, 200, null);
        caller.expectResponse(sent, 200);

        assertThat(contexts(alice.address())).containsEntry(6, 22_600L);
        assertThat(view(alice.address()).at("/contexts/1/flows/0/gate").asString())
                .isEqualTo("ENABLED");
    }

    @Test
    void anOfferInAMultipartBodyIsAuthorizedAndForwardedWhole() {
        byte[] body = ("--b\r\nContent-Type: text/plain\r\n\r\nm=video\r\n--b\r\ncontent-type: Application/SDP\r\n\r\n"
                        + offer + "\r\n--b--\r\n")
                .getBytes(UTF_8);
        SIPRequest sent = caller.newInvite(callee.identity());
        Headers.append(sent, "Content-Type", "multipart/mixed; boundary=\"b\"");
        sent.setMessageContent(body);
        caller.send(sent, null);

        SIPRequest invite = callee.expectRequest("INVITE");

        assertThat(invite.getRawContent()).isEqualTo(body);
        Octets token = Octets.fromHex(Headers.values(invite, TOKEN).get(0));
        assertThat(kbps(bob.station().activate(MEDIA, GREEDY, tft(TftOperation.CREATE_NEW_TFT, token))))
                .isEqualTo(41);
    }

    @Test
    void malformedSdpGets400WithItsCause() {
        SIPResponse refusal =
                caller.expectResponse(caller.invite(callee.identity(), offer.replace("5000", "99999")), 400);

        assertThat(Headers.lines(refusal, "Warning")).singleElement().asString().contains("99999 is not a port");
        assertSessions(0);
    }

    @Test
    void aMalformedAnswerIsPassedOnWithAWarning() {
        SIPRequest sent = caller.invite(callee.identity(), offer);
        callee.respond(callee.expectRequest("INVITE"), 200, "not SDP");

        assertThat(Headers.lines(caller.expectResponse(sent, 200), "Warning"))
                .isNotEmpty()
                .allMatch(line -> line.contains("v=0"));
    }

    @Test
    void theDeviceThatLosesAForkLosesItsSession() {
        Phone tablet = network.phone(bob.station().name());
        tablet.register(600);
        SIPRequest sent = caller.invite(callee.identity(), offer);
        SIPRequest atTablet = tablet.expectRequest("INVITE");
        tablet.respond(atTablet, 180, null);
        caller.expectResponse(sent, 180);

        callee.respond(callee.expectRequest("INVITE"), 200, answer);
        caller.expectResponse(sent, 200);
        tablet.respond(tablet.expectRequest("CANCEL"), 200, null);
        tablet.respond(atTablet, 487, null);

        await().until(() -> sessionCount(tablet.address()) == 0);
        assertSessions(1);
    }

    private void assertSessions(int count) {
        await().untilAsserted(() -> assertThat(List.of(sessionCount(alice.address()), sessionCount(bob.address())))
                .containsOnly(count));
    }

    private static String issuer(String hex) {
        return AuthorizationToken.decode(Octets.fromHex(hex)).pdf().name();
    }
}
