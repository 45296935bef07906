package org.imstier.system.gtp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.imstier.gtp.tft.TftOperation.ADD_PACKET_FILTERS;
import static org.imstier.gtp.tft.TftOperation.CREATE_NEW_TFT;
import static org.imstier.gtp.tft.TftOperation.NO_TFT_OPERATION;
import static org.imstier.system.support.Network.GREEDY;
import static org.imstier.system.support.Network.MEDIA;
import static org.imstier.system.support.Network.boundCall;
import static org.imstier.system.support.Network.contexts;
import static org.imstier.system.support.Network.kbps;
import static org.imstier.system.support.Network.tft;
import static org.imstier.system.support.Network.view;

import java.security.SecureRandom;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.imstier.common.data.Octets;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.FlowId;
import org.imstier.common.id.Nsapi;
import org.imstier.gtp.codec.Cause;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.codec.IeType;
import org.imstier.gtp.qos.QosProfile;
import org.imstier.gtp.qos.TrafficClass;
import org.imstier.gtp.tft.TokenParameter;
import org.imstier.gtp.tunnel.DeleteRequest;
import org.imstier.lab.sim.Audio;
import org.imstier.lab.sim.LabUe;
import org.imstier.lab.sim.MobileStation;
import org.imstier.lab.sim.PhoneCall;
import org.imstier.policy.token.KeyRing;
import org.imstier.policy.token.SigningKey;
import org.imstier.policy.token.TokenForm;
import org.imstier.policy.token.TokenId;
import org.imstier.system.support.Lab;
import org.imstier.system.support.Network;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import tools.jackson.databind.JsonNode;

/** Which tokens get a context, and what a context becomes as calls come and go. */
@ExtendWith(Lab.class)
class BindingIT {
    private static final Nsapi OTHER = new Nsapi(7);

    @RegisterExtension
    final Network network = new Network();

    private LabUe alice;
    private LabUe bob;
    private MobileStation station;

    @BeforeEach
    void register() {
        alice = network.registered();
        bob = network.registered();
        station = alice.station();
    }

    @Test
    void aBadTokenGetsCause209WithItsCodeAndChangesNothing() {
        PhoneCall bound = boundCall(alice, bob, 5000);
        PhoneCall ended = alice.call(bob, 5010);
        ended.hangUp();
        Octets good = alice.call(bob, 5020).caller().token();
        JsonNode before = view(alice.address());
        KeyRing foreign = KeyRing.of(SigningKey.generate(new SecureRandom()));
        Map<TokenParameter, Integer> codes = Map.of(
                flows(flipped(good, good.length() - 1)),
                1,
                flows(flipped(good, 40)),
                1, // its id
                flows(foreign.sign(new DiameterIdentity("pdf-1.ims.test"), new TokenId(1), TokenForm.FULL)
                        .octets()),
                1,
                new TokenParameter(good, List.of()),
                2,
                flows(Octets.utf8("example-token")),
                3,
                flows(foreign.sign(new DiameterIdentity("pdf.elsewhere.test"), new TokenId(1), TokenForm.FULL)
                        .octets()),
                3,
                flows(ended.caller().token()),
                6,
                flows(bound.callee().token()),
                6,
                new TokenParameter(good, List.of(new FlowId(1, 1), new FlowId(1, 3))),
                6,
                new TokenParameter(good, List.of(new FlowId(2, 1))),
                6);

        codes.forEach((bad, code) -> {
            assertRejected(station.activate(OTHER, GREEDY, MobileStation.tft(CREATE_NEW_TFT, bad)), code);
            assertRejected(station.modify(MEDIA, GREEDY, MobileStation.tft(CREATE_NEW_TFT, flows(good), bad)), code);
        });

        assertThat(view(alice.address())).isEqualTo(before);
        assertThat(kbps(station.modify(MEDIA, GREEDY, null))).isEqualTo(41);
        assertThat(station.deactivate(OTHER)).isEqualTo(Cause.NON_EXISTENT);
    }

    @Test
    void anUpdateLeavesUnnamedCallsBoundUnlessItCreatesANewTft() {
        boundCall(alice, bob, 5000);
        Octets second = alice.call(bob, 5010).caller().token();
        Octets third = alice.call(bob, 5020).caller().token();

        station.modify(MEDIA, GREEDY, tft(ADD_PACKET_FILTERS, second));
        station.modify(MEDIA, GREEDY, tft(NO_TFT_OPERATION, third, second));
        assertThat(contexts(alice.address())).containsEntry(6, 3 * 40_600L);

        assertThat(kbps(station.modify(MEDIA, GREEDY, tft(CREATE_NEW_TFT, second))))
                .isEqualTo(41);
        assertThat(station.sendPacket(MEDIA, bob.station(), 5010)).isPresent();
        assertThat(station.sendPacket(MEDIA, bob.station(), 5000)).isEmpty();

        assertRejected(station.modify(MEDIA, GREEDY, tft(CREATE_NEW_TFT)), 2);
    }

    @Test
    void eachChangeOfOneCallIsOneUpdateForTheWholeContext() {
        PhoneCall first = boundCall(alice, bob, 5000);
        PhoneCall second = bob.call(alice, 5010);
        station.modify(MEDIA, GREEDY, tft(NO_TFT_OPERATION, second.callee().token()));

        second.reInvite(
                bob.audio(5010).withKbps(128).toSdp(),
                alice.audio(5010).withKbps(12).toSdp());
        QosProfile changed = station.expectUpdate().qos();
        assertThat(changed.kbps(QosProfile.Rate.GUARANTEED_UPLINK)).hasValue(176);
        assertThat(changed.kbps(QosProfile.Rate.GUARANTEED_DOWNLINK)).hasValue(56);

        second.hangUp();
        assertThat(kbps(station.expectUpdate().qos())).isEqualTo(41);
        assertThat(view(alice.address()).at("/contexts/1/decisionVersion").asInt())
                .isEqualTo(4);

        long hungUp = System.nanoTime();
        first.hangUp();
        assertThat(station.expectDelete()).isEqualTo(new DeleteRequest(MEDIA, false));
        assertThat(Duration.ofNanos(System.nanoTime() - hungUp)).isGreaterThan(Duration.ofMillis(950));
        assertThat(station.requests().poll(request -> true, Duration.ofMillis(300)))
                .isEmpty();
        await().untilAsserted(() -> assertThat(contexts(alice.address())).containsOnlyKeys(5));
    }

    @Test
    void theDecisionsFiltersGovernAndNotTheUes() {
        PhoneCall call = boundCall(alice, bob, 5000);
        bob.station().activate(MEDIA, GREEDY, tft(CREATE_NEW_TFT, call.callee().token()));

        assertThat(station.sendPacket(MEDIA, bob.station(), 5000)).hasValue(MEDIA);
        assertThat(station.sendPacket(MEDIA, bob.station(), 5002)).isEmpty();
        assertThat(station.sendPacket(MobileStation.PRIMARY, bob.station(), 5002))
                .hasValue(MobileStation.PRIMARY);

        call.reInvite(
                alice.audio(5000).withDirection("inactive").toSdp(),
                bob.audio(5000).withDirection("inactive").toSdp());
        station.expectUpdate();
        bob.station().expectUpdate();
        assertThat(station.sendPacket(MEDIA, bob.station(), 5000)).isEmpty();
        assertThat(station.sendPacket(MobileStation.PRIMARY, bob.station(), 5000))
                .isEmpty();
        assertThat(station.sendPacket(MEDIA, bob.station(), 5001)).hasValue(MEDIA);

        call.reInvite(alice.audio(5000).toSdp(), bob.audio(5000).toSdp());
        station.expectUpdate();
        bob.station().expectUpdate();
        assertThat(station.sendPacket(MEDIA, bob.station(), 5000)).hasValue(MEDIA);
    }

    @Test
    void aFlowThatMovesToAnotherContextLeavesTheFirst() {
        Octets token = boundCall(alice, bob, 5000).caller().token();

        GtpMessage moved = station.activate(
                OTHER, GREEDY, MobileStation.tft(CREATE_NEW_TFT, new TokenParameter(token, List.of(new FlowId(1, 1)))));

        assertThat(kbps(moved)).isEqualTo(38);
        assertThat(kbps(station.expectUpdate().qos())).isEqualTo(3);
        assertThat(contexts(alice.address())).isEqualTo(Map.of(5, 0L, 6, 2_600L, 7, 38_000L));
    }

    @Test
    void aTokenInThePcoCoversAllFlowsOfItsCallAsTheyAppear() {
        PhoneCall call = alice.call(bob, 5000);

        assertThat(kbps(station.activate(
                        Network.coveringAll(alice, call.caller().token()))))
                .isEqualTo(41);

        String video = "m=video 6000 RTP/AVP 98\r\nb=AS:200\r\n";
        call.reInvite(alice.audio(5000).toSdp() + video, bob.audio(5000).toSdp() + video);
        assertThat(contexts(alice.address())).containsEntry(6, 40_600L + 210_000);
    }

    @Test
    void withoutATokenAContextIsBestEffort() {
        Octets token = alice.call(bob, 5000).caller().token();

        QosProfile granted = MobileStation.accepted(station.activate(MEDIA, GREEDY, tft(CREATE_NEW_TFT)))
                .qos();

        assertThat(granted.trafficClass()).hasValue(TrafficClass.INTERACTIVE);
        assertThat(kbps(granted)).isZero();
        assertThat(station.activate(OTHER, GREEDY, null).cause().value()).isEqualTo(221);
        assertRejected(station.modify(MobileStation.PRIMARY, GREEDY, tft(CREATE_NEW_TFT, token)), 4);
        assertThat(kbps(station.modify(MEDIA, GREEDY, tft(NO_TFT_OPERATION, token))))
                .isEqualTo(41);
    }

    @Test
    void aCallThatHasMovedToAnotherContextOutlivesTheFirst() {
        PhoneCall call = boundCall(alice, bob, 5000);
        station.activate(OTHER, GREEDY, tft(CREATE_NEW_TFT, call.caller().token()));

        assertThat(station.deactivate(MEDIA)).isEqualTo(Cause.REQUEST_ACCEPTED);

        assertThat(alice.phone().inbox().poll(message -> true, Duration.ofMillis(500)))
                .isEmpty();
        assertThat(contexts(alice.address())).isEqualTo(Map.of(5, 0L, 7, 40_600L));
    }

    @Test
    void aContextThatTheSgsnHasLostGoesAtItsNextUpdate() {
        PhoneCall call = boundCall(alice, bob, 5000);
        station.forget(MEDIA);

        call.reInvite(alice.audio(5000).withKbps(20).toSdp(), bob.audio(5000).toSdp());

        await().untilAsserted(() -> assertThat(contexts(alice.address())).containsOnlyKeys(5));
    }

    private static TokenParameter flows(Octets token) {
        return new TokenParameter(token, Audio.FLOWS);
    }

    private static Octets flipped(Octets token, int index) {
        byte[] octets = token.toByteArray();
        octets[index] ^= 1;
        return Octets.copyOf(octets);
    }

    private static void assertRejected(GtpMessage response, int code) {
        assertThat(response.cause().value()).isEqualTo(209);
        assertThat(response.elements().first(IeType.PROTOCOL_CONFIGURATION_OPTIONS))
                .hasValue(Octets.of(0x80, 0, 4, 1, code));
    }
}
