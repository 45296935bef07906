package org.imstier.system.sip;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.ServerSocket;
import java.util.List;
import java.util.function.UnaryOperator;
import org.imstier.common.net.IpAddress;
import org.imstier.lab.sim.Audio;
import org.imstier.lab.sim.CallLeg;
import org.imstier.lab.sim.LabUe;
import org.imstier.lab.sim.Phone;
import org.imstier.lab.sim.PhoneCall;
import org.imstier.sip.message.Headers;
import org.imstier.sip.message.SipRequest;
import org.imstier.system.support.Lab;
import org.imstier.system.support.Network;
import org.imstier.system.support.RawPeer;
import org.imstier.system.support.RawSip;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Which requests belong to a registration, as devices come, go and move. */
@ExtendWith(Lab.class)
class RegistrationIT {
    @RegisterExtension
    final Network network = new Network();

    @Test
    void anotherPortOfTheSameHostIsNotTheUeWhateverItsHeadersSay() throws IOException {
        LabUe alice = network.registered();
        LabUe bob = network.registered();
        PhoneCall call = alice.call(bob, 5000);
        try (RawPeer intruder = RawPeer.udp(alice.address(), 0, Network.P_CSCF)) {
            RawSip bye = new RawSip(new String(call.caller().newRequest("BYE").encode(), UTF_8))
                    .replace(";branch", ";rport;branch");

            intruder.ask(
                    intruder.request(
                                    "MESSAGE",
                                    alice.station().name(),
                                    bob.phone().identity())
                            .replace(intruder.hostPort() + ";", alice.address() + ":" + Phone.PORT + ";rport;"),
                    403);
            intruder.ask(intruder.register("intruder"), 200);
            assertThat(intruder.ask(bye, 403).header("Warning")).contains("is not a party to this call");
        }
        Network.awaitSessions(1, alice, bob);
        assertThat(Network.trace(alice.station().imsi()))
                .anyMatch(event -> event.matches("SIP MESSAGE of call .* gets 403: udp:.* is not registered"));
    }

    @Test
    void aByeWithAnAlteredRouteStillEndsItsSessionAndFollowsTheRecordedRoute() {
        LabUe alice = network.registered();
        LabUe bob = network.registered();
        SipRequest bye = alice.call(bob, 5000).caller().newRequest("BYE");

        alice.phone()
                .send(
                        bye.mapHeaders(
                                headers -> headers.replacing("Route", "<sip:udp-7f000063-0001@127.0.0.1:5060;lr>")),
                        null);

        bob.phone().expectRequest("BYE");
        Network.awaitSessions(0, alice, bob);
    }

    @Test
    void aRequestThatOnlyClaimsToBeTheCoresIsRefused() throws IOException {
        LabUe bob = network.registered();
        try (RawPeer udp = RawPeer.udp("127.46.2.1", 5070, Network.P_CSCF);
                RawPeer tcp = RawPeer.tcp("127.46.2.1", Network.P_CSCF)) {
            for (RawPeer peer : List.of(udp, tcp)) {
                peer.ask(
                        peer.request("MESSAGE", "boss", "sip:bob@" + bob.address() + ":" + Phone.PORT)
                                .replace(peer.hostPort() + ";", "127.0.0.1:5070;"),
                        403);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aDeviceThatRegistersFromElsewhereTakesItsCallAndItsPdfAlong(boolean sameAddress) {
        LabUe bob = network.registered();
        Phone old = network.phone("moving" + sameAddress);
        Phone moved = network.phone(
                "moving" + sameAddress, (sameAddress ? old.address() : IpAddress.of("127.46.2.2")).withPort(5099));
        UnaryOperator<Headers> instance =
                headers -> headers.mapLines("Contact", contact -> contact + ";+sip.instance=\"<urn:uuid:1>\"");
        old.expectResponse(old.send(old.newRegister(600).mapHeaders(instance), null), 200);
        String pdf = Network.view(old.address()).path("pdf").asString();
        PhoneCall call = PhoneCall.establish(
                old,
                bob.phone(),
                Audio.amr(old.address(), 5000).toSdp(),
                bob.audio(6000).toSdp());

        moved.expectResponse(moved.send(moved.newRegister(600).mapHeaders(instance), null), 200);

        assertThat(Network.view(moved.address()).path("pdf").asString()).isEqualTo(pdf);
        assertThat(Network.view(moved.address()).path("registrationCount").asInt())
                .isEqualTo(1);
        old.expectResponse(old.invite(bob.phone().identity(), null), 403);
        CallLeg leg = call.caller();
        PhoneCall goesOn = new PhoneCall(
                new CallLeg(moved, leg.localParty(), leg.remoteParty(), leg.received(), leg.routes(), leg.sequence()),
                call.callee());
        goesOn.exchange("INFO", null, 200, null);
        goesOn.reversed().hangUp();
        PhoneCall.establish(
                        bob.phone(),
                        moved,
                        bob.audio(6000).toSdp(),
                        Audio.amr(moved.address(), 5000).toSdp())
                .hangUp();
        assertThat(Lab.rest().ue(old.address()).body().path("sessionCount").asInt(0))
                .isZero();
    }

    @Test
    void aFlowStaysRegisteredUntilItsLastContactGoesAndOtherDevicesStay() throws IOException {
        Phone tablet = network.phone("several");
        tablet.register(600);
        try (RawPeer ue = RawPeer.udp("127.46.2.3", 0, Network.P_CSCF)) {
            String first = "<sip:one@" + ue.hostPort() + ">";
            String second = "<sip:two@" + ue.hostPort() + ">";
            ue.ask(ue.register("several").with("Contact", first + ", " + second), 200);

            ue.ask(ue.register("several").with("Contact", first + ";expires=0"), 200);
            ue.ask(ue.request("MESSAGE", "several", "sip:nobody@ims.test"), 404);
            ue.ask(ue.register("several").with("Contact", second + ";expires=0"), 200);
            ue.ask(ue.request("MESSAGE", "several", "sip:nobody@ims.test"), 403);
        }
        tablet.expectResponse(tablet.invite("sip:nobody@ims.test", null), 404);
    }

    @Test
    void aHandsetMaySendALargeRequestOverTcpButNotFromBehindANat() throws IOException {
        try (RawPeer udp = RawPeer.udp("127.46.2.4", 5060, Network.P_CSCF);
                RawPeer tcp = RawPeer.tcp("127.46.2.4", Network.P_CSCF)) {
            RawSip large =
                    udp.request("MESSAGE", "switching", "sip:nobody@ims.test").replace("/UDP", "/TCP");
            udp.ask(udp.register("switching").replace("UDP 127.46.2.4", "UDP 10.0.0.1"), 200);
            tcp.ask(large, 403);

            udp.ask(udp.register("switching"), 200);

            tcp.ask(large.again(), 404);
            tcp.ask(tcp.request("MESSAGE", "switching", "sip:nobody@ims.test"), 403);
        }
    }

    @Test
    void aHandsetThatRegisteredOverTcpMayUseUdpAndIsCalledAtItsPortWhenTheConnectionIsGone() throws IOException {
        LabUe caller = network.registered();
        try (RawPeer udp = RawPeer.udp("127.46.2.5", 5060, Network.P_CSCF)) {
            try (RawPeer tcp = RawPeer.tcp("127.46.2.5", Network.P_CSCF)) {
                tcp.ask(udp.register("closing").replace("/UDP", "/TCP"), 200);
                udp.ask(udp.request("MESSAGE", "closing", "sip:nobody@ims.test"), 404);
            }
            SipRequest overUdp = caller.phone().invite("sip:closing@ims.test", null);
            udp.send(udp.expect("INVITE").response(486));
            caller.phone().expectResponse(overUdp, 486);

            try (ServerSocket listening =
                    new ServerSocket(5060, 1, IpAddress.of("127.46.2.5").toInetAddress())) {
                listening.setSoTimeout(10_000);
                SipRequest sent = caller.phone().invite("sip:closing@ims.test", null);
                try (RawPeer called = RawPeer.over(listening.accept())) {
                    called.send(called.expect("INVITE").response(486));
                    caller.phone().expectResponse(sent, 486);
                }
            }
        }
        assertThat(Network.sessionCount("127.46.2.5")).isZero();
    }

    @Test
    void theUesOwnSubscriptionToItsRegistrationPasses() throws IOException {
        try (RawPeer ue = RawPeer.udp("127.46.2.6", 0, Network.P_CSCF)) {
            ue.ask(ue.register("watching"), 200);

            ue.ask(ue.request("SUBSCRIBE", "watching", "sip:watching@ims.test").with("Event", "reg"), 200);

            assertThat(ue.expect("NOTIFY").body()).contains("<uri>sip:watching@" + ue.hostPort() + "</uri>");
        }
    }
}
