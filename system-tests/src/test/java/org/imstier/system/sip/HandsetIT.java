package org.imstier.system.sip;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.ServerSocket;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.GZIPOutputStream;
import org.imstier.common.net.IpAddress;
import org.imstier.diameter.base.Command;
import org.imstier.diameter.base.Result;
import org.imstier.lab.sim.Audio;
import org.imstier.policy.media.FlowStatus;
import org.imstier.system.support.ExtraPCscf;
import org.imstier.system.support.Lab;
import org.imstier.system.support.RawPeer;
import org.imstier.system.support.RawSip;
import org.imstier.system.support.ScriptedCore;
import org.imstier.system.support.ScriptedPcrf;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The habits of phones, and emergency calls, between a scripted core and a scripted PCRF. */
@ExtendWith(Lab.class)
class HandsetIT {
    private static final AtomicInteger UES = new AtomicInteger();
    private static final String FAR_SDP =
            Audio.amr(IpAddress.of("192.0.2.9"), 6000).toSdp();

    private static ScriptedCore core;
    private static RawPeer eCscf;
    private static ScriptedPcrf pcrf;
    private static ExtraPCscf pCscf;

    private final IpAddress address = IpAddress.of("127.50.0." + UES.incrementAndGet());
    private final String user = "handset" + UES.get();
    private final String sdp = Audio.amr(address, 5000).toSdp();
    private final RawPeer ue = RawPeer.udp(address, 5060, ExtraPCscf.ADDRESS);

    HandsetIT() throws IOException {}

    @BeforeAll
    static void start() throws IOException {
        core = new ScriptedCore();
        eCscf = RawPeer.udp("127.0.0.10", 5072, ExtraPCscf.ADDRESS);
        pcrf = new ScriptedPcrf();
        pCscf = new ExtraPCscf(
                "handsets",
                "core=sip:" + ScriptedCore.HOST_PORT,
                "reg-event=false",
                "policy-interface=rx",
                "policy-realm=epc.test",
                "tier.diameter.master.identity=pcrf.epc.test",
                "tier.diameter.master.host=127.0.0.8",
                "emergency.numbers=112,110=sos.police",
                "emergency.e-cscf=sip:127.0.0.10:5072",
                "emergency.unregistered=allow");
        pCscf.awaitReadiness();
    }

    @AfterAll
    static void stop() throws IOException {
        pCscf.close();
        pcrf.close();
        eCscf.close();
        core.close();
    }

    @AfterEach
    void close() throws IOException {
        ue.close();
        pcrf.reset();
    }

    @ParameterizedTest
    @ValueSource(strings = {"INVITE", "UPDATE", "MESSAGE", "INFO"})
    void aToTagOfNoDialogGets481(String method) {
        core.register(ue, user);

        ue.ask(
                ue.request(method, user, "sip:bob@ims.test")
                        .with("To", "<sip:bob@ims.test>;tag=made-up")
                        .withSdp(sdp),
                481);
    }

    @Test
    void anAbortedSignallingSessionEndsTheRegistrationHereAndInTheCore() {
        core.register(ue, user);

        assertThat(pcrf.pushSignalling(address, Command.RX_RE_AUTH)).isEqualTo(Result.SUCCESS);
        assertThat(pcrf.pushSignalling(address, Command.RX_ABORT_SESSION)).isEqualTo(Result.SUCCESS);

        RawSip told = core.peer()
                .expect(message ->
                        message.text().startsWith("REGISTER") && message.text().contains(user + "@"));
        assertThat(told.header("Contact")).isEqualTo("<sip:" + user + "@" + ue.hostPort() + ">;expires=0");
        core.peer().send(told.response(200));
        ue.ask(invite("sip:bob@ims.test"), 403);
        assertThat(pcrf.pushSignalling(address, Command.RX_RE_AUTH)).isEqualTo(Result.UNKNOWN_SESSION_ID);
    }

    @Test
    void bothContactsOfOneFlowRingAndTheFailureOfOneLeavesTheOther() {
        String path = core.register(ue, user);
        RawSip toOld = core.toUe("INVITE", "sip:old@" + ue.hostPort(), path).withSdp(FAR_SDP);
        RawSip toNew = toOld.again().replace("INVITE sip:old@", "INVITE sip:new@");
        core.peer().send(toOld);
        RawSip old = ue.expect("INVITE sip:old@");
        core.peer().send(toNew);
        RawSip current = ue.expect("INVITE sip:new@");
        core.peer().ask(toNew.again(), 482);

        ue.send(old.response(404));
        core.peer().expectFinal(toOld, 404);
        ue.send(current.response(200)
                .with("Contact", "<sip:new@" + ue.hostPort() + ">")
                .withSdp(sdp));
        core.peer().expectFinal(toNew, 200);

        assertThat(pcrf.ended()).isEmpty();
        assertThat(gate()).isEqualTo(FlowStatus.ENABLED);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aPhoneThatSendsFromAHighPortIsCalledAtItsViaUnlessItAsksForRport(boolean rport) throws IOException {
        try (RawPeer high = RawPeer.udp(address, 49_321, ExtraPCscf.ADDRESS)) {
            RawPeer listening = rport ? high : ue;
            RawSip sent = high.send(ue.register(user).replace(";branch", rport ? ";rport;branch" : ";branch"));
            RawSip register = core.expect(sent);
            core.peer().send(register.response(200));
            listening.expectFinal(sent, 200);

            core.peer().send(core.toUe("MESSAGE", "sip:" + user + "@" + ue.hostPort(), register.header("Path")));

            listening.send(listening.expect("MESSAGE").response(200));
        }
    }

    @Test
    void aLargeRequestGoesOverTcpAndOverUdpIfThatIsRefused() throws IOException {
        RawSip small = core.toUe("MESSAGE", "sip:" + user + "@" + ue.hostPort(), core.register(ue, user));
        RawSip large = small.withBody("text/plain", "x".repeat(1_300));
        try (ServerSocket listener = new ServerSocket(5060, 1, address.toInetAddress())) {
            listener.setSoTimeout(10_000);
            core.peer().send(small);
            ue.send(ue.expect("MESSAGE").response(200));
            RawSip sent = core.peer().send(large.again());
            try (RawPeer connection = RawPeer.over(listener.accept())) {
                connection.send(connection.expect("MESSAGE").response(200));
                core.peer().expectFinal(sent, 200);
            }
        }

        core.peer().send(large.again());
        RawSip overUdp = ue.expect("MESSAGE");
        assertThat(overUdp.header("Via")).startsWith("SIP/2.0/UDP");
        ue.send(overUdp.response(200));
    }

    @Test
    void aUeThatHasClosedItsConnectionAndListensOnlyOnUdpIsReachedThere() throws IOException {
        String contact = "sip:" + user + "@" + ue.hostPort();
        RawSip register;
        try (RawPeer connection = RawPeer.tcp(address, ExtraPCscf.ADDRESS)) {
            RawSip sent = connection.send(connection.register(user).with("Contact", "<" + contact + ">"));
            register = core.expect(sent);
            core.peer().send(register.response(200));
            connection.expectFinal(sent, 200);
        }

        core.peer().send(core.toUe("MESSAGE", contact, register.header("Path")));

        ue.send(ue.expect("MESSAGE").response(200));
    }

    @ParameterizedTest
    @CsvSource({
        "sendrecv, ENABLED",
        "recvonly, ENABLED_UPLINK",
        "'gated, inactive', DISABLED",
        "supported, ENABLED_DOWNLINK"
    })
    void theGatesFollowTheCoresEarlyMediaHeader(String value, FlowStatus expected) {
        core.register(ue, user);
        RawSip invite = core.expect(ue.send(invite("sip:bob@ims.test")));

        core.peer().send(invite.response(183).with("P-Early-Media", value).withSdp(FAR_SDP));
        ue.expect("SIP/2.0 183");
        assertThat(gate()).isEqualTo(expected);

        core.peer().send(invite.response(180).with("P-Early-Media", "sendonly"));
        ue.expect("SIP/2.0 180");
        assertThat(gate()).isEqualTo(FlowStatus.ENABLED_DOWNLINK);
    }

    @Test
    void aUeCannotOpenItsOwnEarlyGates() {
        core.peer()
                .send(core.toUe("INVITE", "sip:" + user + "@" + ue.hostPort(), core.register(ue, user))
                        .withSdp(FAR_SDP));

        ue.send(ue.expect("INVITE")
                .response(183)
                .with("P-Early-Media", "sendrecv")
                .withSdp(sdp));

        assertThat(core.peer().expect("SIP/2.0 183").headers("P-Early-Media")).isEmpty();
        assertThat(gate()).isEqualTo(FlowStatus.ENABLED_DOWNLINK);
    }

    @ParameterizedTest
    @ValueSource(strings = {"deflate", "GZIP"})
    void aCompressedOfferIsReadAndGoesOnAsItCame(String coding) throws IOException {
        core.register(ue, user);
        RawSip sent = ue.send(
                invite("sip:bob@ims.test").with("Content-Encoding", coding).withSdp(compressed(coding, sdp)));

        assertThat(core.expect(sent).body()).isEqualTo(sent.body());
        assertThat(pcrf.aars(address).get(0).service().components()).hasSize(1);
    }

    @Test
    void anOfferThatCannotBeDecodedWithinTheLimitGets415() throws IOException {
        core.register(ue, user);

        for (RawSip invite : List.of(
                invite("sip:bob@ims.test").with("Content-Encoding", "br"),
                invite("sip:bob@ims.test").with("Content-Encoding", "gzip"),
                invite("sip:bob@ims.test")
                        .with("Content-Encoding", "deflate")
                        .withSdp(compressed("deflate", sdp + "a=x\r\n".repeat(1_000_000))))) {
            assertThat(ue.ask(invite, 415).header("Accept-Encoding")).contains("deflate");
        }
        assertThat(pcrf.aars(address)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "urn:service:sos, sos",
        "URN:Service:SOS.Fire, sos.fire",
        "tel:1-1-2;phone-context=ims.test, sos",
        "sip:110@ims.test;user=phone, sos.police"
    })
    void anEmergencyCallGoesToTheECscfAndNamesItsServiceToPolicy(String uri, String service) {
        core.register(ue, user);

        RawSip invite = expectAtECscf(ue.send(invite(uri)));

        assertThat(invite.firstLine()).isEqualTo("INVITE urn:service:" + service + " SIP/2.0");
        assertThat(invite.headers("Route")).containsExactly("<sip:127.0.0.10:5072;transport=udp;lr>");
        assertThat(invite.header("P-Asserted-Identity")).contains(user);
        assertThat(pcrf.emergencies()).isEqualTo(1);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"urn:service:sosx", "urn:service:counseling", "tel:1120", "tel:+49112", "sip:a112@ims.test"})
    void whatOnlyLooksLikeOneIsAnOrdinaryCall(String uri) {
        core.register(ue, user);

        core.expect(ue.send(invite(uri)));

        assertThat(pcrf.emergencies()).isZero();
    }

    @Test
    void anEmergencyCallNeedsNeitherARegistrationNorPolicysConsentAndCanBeEnded() {
        pcrf.judge(request -> Result.AUTHORIZATION_REJECTED);
        ue.ask(invite("sip:bob@ims.test"), 403);
        RawSip sent = ue.send(invite("urn:service:sos").with("P-Asserted-Identity", "<sip:bob@ims.test>"));
        RawSip invite = expectAtECscf(sent);
        assertThat(invite.headers("P-Asserted-Identity")).isEmpty();
        eCscf.send(invite.response(200)
                .with("Contact", "<sip:psap@" + eCscf.hostPort() + ">")
                .withSdp(FAR_SDP));
        RawSip ok = ue.expectFinal(sent, 200);

        RawSip bye = ue.send(ue.request("BYE", user, "sip:psap@" + eCscf.hostPort())
                .with("Call-ID", ok.header("Call-ID"))
                .with("To", ok.header("To"))
                .with("CSeq", "2 BYE")
                .with("Route", ok.headers("Record-Route")));

        eCscf.send(eCscf.expect("BYE").response(200));
        ue.expectFinal(bye, 200);
    }

    @Test
    void anEmergencyRegistrationStandsBesideTheOrdinaryOneAndMakesOnlyEmergencyCalls() throws IOException {
        String instance = ";+sip.instance=\"<urn:gsma:imei:35000000-000000-0>\"";
        try (RawPeer sos = RawPeer.udp("127.50.1." + UES.get(), 5060, ExtraPCscf.ADDRESS)) {
            register(ue, "<sip:" + user + "@" + ue.hostPort() + ">" + instance);
            register(sos, "<sip:" + user + "@" + sos.hostPort() + ";sos>" + instance);

            core.expect(ue.send(invite("sip:bob@ims.test")));
            sos.ask(sos.request("INVITE", user, "sip:bob@ims.test"), 403);
            register(ue, "*");
            assertThat(expectAtECscf(sos.send(sos.request("INVITE", user, "urn:service:sos")))
                            .header("P-Asserted-Identity"))
                    .contains(user);
        }
    }

    private void register(RawPeer from, String contact) {
        RawSip sent = from.send(from.register(user).with("Contact", contact));
        core.peer().send(core.expect(sent).response(200));
        from.expectFinal(sent, 200);
    }

    private RawSip invite(String uri) {
        return ue.request("INVITE", user, uri).withSdp(sdp);
    }

    private static RawSip expectAtECscf(RawSip sent) {
        return eCscf.expect(message -> message.text().contains(sent.header("Call-ID")));
    }

    private FlowStatus gate() {
        return Iterables.getLast(pcrf.aars(address))
                .service()
                .components()
                .get(0)
                .status();
    }

    private static String compressed(String coding, String text) throws IOException {
        ByteArrayOutputStream octets = new ByteArrayOutputStream();
        try (OutputStream out =
                coding.equals("deflate") ? new DeflaterOutputStream(octets) : new GZIPOutputStream(octets)) {
            out.write(text.getBytes(UTF_8));
        }
        return octets.toString(ISO_8859_1);
    }
}
