package org.imstier.system.sip;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.imstier.system.support.Network.GREEDY;
import static org.imstier.system.support.Network.MEDIA;
import static org.imstier.system.support.Network.boundCall;
import static org.imstier.system.support.Network.contexts;
import static org.imstier.system.support.Network.kbps;
import static org.imstier.system.support.Network.tft;
import static org.imstier.system.support.Network.view;

import java.time.Duration;
import java.util.List;
import org.imstier.common.data.Octets;
import org.imstier.gtp.tft.TftOperation;
import org.imstier.lab.sim.CallLeg;
import org.imstier.lab.sim.LabUe;
import org.imstier.lab.sim.Phone;
import org.imstier.lab.sim.PhoneCall;
import org.imstier.lab.support.RestClient;
import org.imstier.policy.token.AuthorizationToken;
import org.imstier.sip.message.SipRequest;
import org.imstier.sip.message.SipResponse;
import org.imstier.system.support.Api;
import org.imstier.system.support.Lab;
import org.imstier.system.support.Network;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** How each SIP message of a call shows in its AF sessions. */
@ExtendWith(Lab.class)
class CallIT {
    private static final String TOKEN = "P-Media-Authorization";

    @RegisterExtension
    final Network network = new Network();

    private LabUe alice;
    private LabUe bob;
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
        SipRequest sent = caller.send(
                caller.newRequest("INVITE", callee.identity())
                        .mapHeaders(headers ->
                                headers.with(TOKEN, "0004FF").with("P-Asserted-Identity", "<sip:boss@ims.test>")),
                offer);
        SipRequest invite = callee.expectRequest("INVITE");
        callee.respond(invite, 180, null);
        List<String> early = caller.expectResponse(sent, 180).headers().values(TOKEN);
        SipResponse ok = callee.respond(invite, 200, answer);
        callee.send(ok, null);

        assertThat(caller.expectResponse(sent, 200).headers().values(TOKEN)).isEqualTo(early);
        assertThat(caller.expectResponse(sent, 200).headers().values(TOKEN))
                .as("the retransmission")
                .isEqualTo(early);
        assertThat(early)
                .map(CallIT::issuer)
                .containsExactly(view(alice.address()).path("pdf").asString());
        assertThat(invite.headers().values(TOKEN))
                .map(CallIT::issuer)
                .containsExactly(view(bob.address()).path("pdf").asString());
        assertThat(invite.headers().values("P-Asserted-Identity")).containsExactly("<" + caller.identity() + ">");
        assertThat(invite.body().toByteArray()).isEqualTo(offer.getBytes(UTF_8));
    }

    @Test
    void theCalleeCanHaveItsBearerBeforeItAnswersButNoMediaOnIt() {
        SipRequest sent = caller.invite(callee.identity(), offer);
        SipRequest invite = callee.expectRequest("INVITE");
        Octets token = Octets.fromHex(invite.headers().values(TOKEN).get(0));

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
        SipRequest sent = caller.invite(callee.identity(), offer);
        SipRequest invite = callee.expectRequest("INVITE");
        assertSessions(1);
        if (ringing) {
            callee.respond(invite, 180, null);
            caller.expectResponse(sent, 180);
        }

        caller.expectResponse(caller.send(sent.toCancel(), null), 200);
        if (ringing) {
            callee.respond(callee.expectRequest("CANCEL"), 200, null);
            callee.respond(invite, 487, null);
        }

        caller.expectResponse(sent, 487);
        assertSessions(0);
    }

    @Test
    void aFailureEndsBothSessions() {
        SipRequest sent = caller.invite(callee.identity(), offer);
        callee.respond(callee.expectRequest("INVITE"), 486, null);

        caller.expectResponse(sent, 486);
        assertSessions(0);

        caller.expectResponse(caller.invite("sip:nobody@ims.test", offer), 404);
        assertSessions(0);
    }

    @Test
    void aForkThatAnswersSecondGetsThroughWithTheTokenAndChangesNothing() {
        SipRequest sent = caller.invite(callee.identity(), offer);
        SipResponse first = callee.respond(callee.expectRequest("INVITE"), 200, answer);
        List<String> token = caller.expectResponse(sent, 200).headers().values(TOKEN);
        JsonNode before = sessionsOf(alice);

        callee.send(
                first.mapHeaders(headers -> headers.mapLines("To", to -> to + "-other")),
                bob.audio(6000).withKbps(12).toSdp());

        SipResponse second = caller.expectResponse(sent, 200);
        assertThat(second.dialogTag()).isEqualTo(first.dialogTag() + "-other");
        assertThat(second.headers().values(TOKEN)).hasSize(1).isEqualTo(token);
        assertThat(sessionsOf(alice)).hasSize(1).isEqualTo(before);
    }

    @Test
    void aRetransmittedInviteIsOneSession() {
        SipRequest sent = caller.invite(callee.identity(), offer);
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
    void earlyMediaFollowsPrackAndUpdateAndOpensFullyWithThe200() {
        SipRequest sent = caller.invite(callee.identity(), offer);
        SipRequest invite = callee.expectRequest("INVITE");
        SipResponse progress = callee.respond(invite, 183, answer);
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
        caller.send(
                caller.newRequest("INVITE", callee.identity())
                        .mapHeaders(headers -> headers.with("Content-Type", "multipart/mixed; boundary=\"b\""))
                        .withBody(Octets.copyOf(body)),
                null);

        SipRequest invite = callee.expectRequest("INVITE");

        assertThat(invite.body().toByteArray()).isEqualTo(body);
        Octets token = Octets.fromHex(invite.headers().values(TOKEN).get(0));
        assertThat(kbps(bob.station().activate(MEDIA, GREEDY, tft(TftOperation.CREATE_NEW_TFT, token))))
                .isEqualTo(41);
    }

    @Test
    void malformedSdpGets400WithItsCause() {
        SipResponse refusal =
                caller.expectResponse(caller.invite(callee.identity(), offer.replace("5000", "99999")), 400);

        assertThat(refusal.headers().lines("Warning"))
                .singleElement()
                .asString()
                .contains("99999 is not a port");
        assertSessions(0);
    }

    @Test
    void aMalformedAnswerIsPassedOnWithAWarning() {
        SipRequest sent = caller.invite(callee.identity(), offer);
        callee.respond(callee.expectRequest("INVITE"), 200, "not SDP");

        assertThat(caller.expectResponse(sent, 200).headers().lines("Warning"))
                .isNotEmpty()
                .allMatch(line -> line.contains("v=0"));
    }

    private void assertSessions(int count) {
        Network.awaitSessions(count, alice, bob);
    }

    private static JsonNode sessionsOf(LabUe ue) {
        return new Api(RestClient.ROOT, RestClient.ROOT)
                .call("GET", "/ues/" + ue.address() + "/sessions", null)
                .ok()
                .path("items");
    }

    private static String issuer(String hex) {
        return AuthorizationToken.decode(Octets.fromHex(hex)).pdf().name();
    }
}
