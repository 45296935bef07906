package org.imstier.system.sip;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.net.ServerSocket;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.imstier.common.net.IpAddress;
import org.imstier.lab.sim.Audio;
import org.imstier.system.support.Certificates;
import org.imstier.system.support.ExtraPCscf;
import org.imstier.system.support.Lab;
import org.imstier.system.support.Network;
import org.imstier.system.support.RawPeer;
import org.imstier.system.support.RawSip;
import org.imstier.system.support.ScriptedCore;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A P-CSCF as an operator might set it up, between UEs and a core that are both raw text. */
@ExtendWith(Lab.class)
class EdgeIT {
    private static final String ADVERTISED = "pcscf.example:7060";
    private static final String DEAD_TCP = "127.0.0.11:5070";
    private static final String SEC_AGREE = "sec-agree";
    private static final AtomicInteger NUMBERS = new AtomicInteger();

    private static Certificates own;
    private static Certificates ofCore;
    private static ScriptedCore core;
    private static ExtraPCscf pCscf;

    private final String address = "127.48.0." + NUMBERS.incrementAndGet();
    private final String user = "edge" + NUMBERS.get();
    private final String sdp = Audio.amr(IpAddress.of(address), 5000).toSdp();
    private RawPeer ue;

    @BeforeAll
    static void start() throws Exception {
        own = Certificates.forAddress("127.0.0.1");
        ofCore = Certificates.forAddress("127.0.0.12");
        core = new ScriptedCore();
        pCscf = new ExtraPCscf(
                "edge",
                "address=127.0.0.1,[::1]",
                "advertised-address=pcscf.example,2001:db8::5",
                "advertised-port=7060",
                "tls.port=5161",
                "tls.certificate=" + own.certificate(),
                "tls.private-key=" + own.key(),
                "tls.trusted-certificates=" + ofCore.certificate(),
                "core=sip:" + DEAD_TCP + ";transport=tcp,sip:127.0.0.11:5071,sip:" + ScriptedCore.HOST_PORT,
                "trusted=sips:127.0.0.12,sips:127.0.0.13",
                "failover-timeout=1500ms",
                "allowed-pdfs=pdf-1.ims.test=192.0.2.1,pdf-2.ims.test=192.0.2.2",
                "pdfaddr-toward=sip:*@as.ims.test",
                "session-expires=1800",
                "static-pdfs[0].pdf=pdf-2.ims.test",
                "static-pdfs[0].addresses=127.48.1.0/24",
                "static-pdfs[1].pdf=pdf-1.ims.test",
                "static-pdfs[1].uris=tel:+12025550100..tel:+12025550199");
        pCscf.awaitReadiness();
    }

    @AfterAll
    static void stop() throws IOException {
        core.close();
        pCscf.close();
    }

    @BeforeEach
    void open() throws IOException {
        ue = RawPeer.udp(address, 0, ExtraPCscf.ADDRESS);
    }

    @AfterEach
    void close() throws IOException {
        ue.close();
    }

    @Test
    void aRegisterFailsOverToTheLiveCoreAndItsChallengeLosesItsKeys() {
        RawSip sent = ue.send(ue.register(user)
                .replace(";branch", ";keep;branch")
                .with("Path", "<sip:evil;lr>")
                .with("P-Charging-Vector", "icid-value=forged")
                .with("P-Visited-Network-ID", "forged")
                .with("Authorization", "Digest username=\"a\",response=\"1\",integrity-protected=\"yes\""));

        RawSip register = core.expect(sent);
        core.peer()
                .send(register.response(401)
                        .with("WWW-Authenticate", "Digest realm=\"a, ck=b\",CK=\"00\",nonce=\"n\", ik = \"ff\""));

        assertThat(register.headers("Path"))
                .singleElement()
                .asString()
                .matches("<sip:udp-7f30[0-9a-f-]+@" + ADVERTISED + ";lr>");
        assertThat(register.header("Via")).startsWith("SIP/2.0/UDP " + ADVERTISED + ";branch=");
        assertThat(register.text())
                .doesNotContain("forged")
                .contains(
                        "Require: path",
                        "P-Visited-Network-ID: ims.test",
                        ";icid-generated-at=pcscf.example",
                        "integrity-protected=\"ip-assoc-pending\"");
        assertThat(ue.expectFinal(sent, 401).header("WWW-Authenticate"))
                .isEqualTo("Digest realm=\"a, ck=b\", nonce=\"n\"");
        ue.ask(ue.request("MESSAGE", user, "sip:bob@ims.test"), 403);

        sent = ue.send(sent.again());
        core.peer().send(core.expect(sent).response(200));
        assertThat(ue.expectFinal(sent, 200).header("Via")).contains(";keep=30;");
    }

    @Test
    void bothPreferredIdentitiesAreAssertedIfTheyAreRegisteredAndTheRouteIsTheCores() {
        core.register(ue, user, "<tel:+12025559999>");
        RawSip message = ue.request("MESSAGE", "boss", "sip:bob@ims.test")
                .with("Route", "<sip:" + ADVERTISED + ";lr>, <sip:127.0.0.66;lr>")
                .with("P-Asserted-Identity", "<sip:boss@ims.test>")
                .with("P-Access-Network-Info", "3GPP-E-UTRAN-FDD;utran-cell-id-3gpp=1", "3GPP-E-UTRAN;network-provided")
                .with("P-Charging-Function-Addresses", "ccf=a");

        RawSip both = answered(message.with("P-Preferred-Identity", "<sip:" + user + "@ims.test>, <tel:+12025559999>"));
        RawSip forged = answered(message.again().with("P-Preferred-Identity", "<tel:+12025550000>"));

        assertThat(both.headers("P-Asserted-Identity"))
                .containsExactly("<sip:" + user + "@ims.test>", "<tel:+12025559999>");
        assertThat(forged.headers("P-Asserted-Identity")).containsExactly("<sip:" + user + "@ims.test>");
        assertThat(both.headers("Route")).containsExactly(ScriptedCore.SERVICE_ROUTE);
        assertThat(both.text())
                .contains("utran-cell-id")
                .doesNotContain("P-Preferred-Identity", "network-provided", "ccf=");
    }

    @Test
    void theCoresChargingAndPrivateIdentityStopHereAndTheUesResponseIsAsserted() {
        String path = core.register(ue, user, "<tel:+12025559998>");
        RawSip sent = core.peer()
                .send(core.toUe("INVITE", "sip:x@10.9.9.9", path)
                        .withSdp(sdp)
                        .with("P-Called-Party-ID", "<tel:+12025559998>")
                        .with("P-Media-Authorization", "0004FF")
                        .with("P-Charging-Vector", "icid-value=a1;icid-generated-at=[2001:db8::1]")
                        .with("Privacy", "header; id")
                        .with("P-Asserted-Identity", "<sip:secret@ims.test>"));

        RawSip invite = ue.expect("INVITE");
        ue.send(invite.response(200)
                .withSdp(sdp)
                .with("P-Asserted-Identity", "<sip:boss@ims.test>")
                .with("P-Charging-Vector", "icid-value=forged"));

        assertThat(invite.text()).doesNotContain("P-Charging-Vector", "secret", "0004FF\r", "\nRoute:");
        assertThat(invite.header("Record-Route")).isEqualTo(path);
        RawSip ok = core.peer().expectFinal(sent, 200);
        assertThat(ok.headers("P-Asserted-Identity")).containsExactly("<tel:+12025559998>");
        assertThat(ok.text()).doesNotContain("forged");
    }

    @Test
    void anInviteOverTcpToADeadNextHopLeavesNoSession() throws IOException {
        try (RawPeer tcp = RawPeer.tcp(address, ExtraPCscf.ADDRESS)) {
            registerWithServiceRoute(tcp, "<sip:" + DEAD_TCP + ";lr>");
            RawSip invite = tcp.request("INVITE", user, "sip:bob@ims.test").withSdp(sdp);

            assertThat(tcp.ask(invite, 503).header("Warning")).contains("tcp:" + DEAD_TCP + " cannot be reached");

            assertThat(Network.sessionCount(address)).isZero();
            tcp.ask(invite.again(), 503); // 482 if the call had been left.
        }
    }

    @Test
    void aHandsetThatWantsIpsecWithNoAlgorithmOfOursIsToldToRegisterWithout() {
        RawSip register = ue.register(user)
                .with("Require", SEC_AGREE)
                .with("Proxy-Require", SEC_AGREE)
                .with("Security-Client", "ipsec-3gpp;alg=aes-gmac;spi-c=1;spi-s=2;port-c=3;port-s=4");

        assertThat(ue.ask(register, 420).header("Unsupported")).isEqualTo(SEC_AGREE);
        assertThat(answered(register.again().with("Require").with("Proxy-Require"))
                        .headers("Security-Client"))
                .isEmpty();
        assertThat(ue.ask(ue.request("MESSAGE", user, "sip:bob@ims.test").with("Proxy-Require", "x-new"), 420)
                        .header("Unsupported"))
                .isEqualTo("x-new");
    }

    @Test
    void tlsIsAgreedOnAndItsConnectionIsKeptAliveAndUsedForCalls() throws IOException {
        UnaryOperator<RawSip> offering = register -> register.with("Require", SEC_AGREE)
                .with("Proxy-Require", SEC_AGREE)
                .with("Security-Client", "ipsec-3gpp;alg=hmac-md5-96", "tls");
        String list = ue.ask(offering.apply(ue.register(user)), 494).header("Security-Server");
        ue.ask(offering.apply(ue.register(user)).with("Security-Verify", list), 494);

        try (RawPeer tls = RawPeer.over(own.toContext()
                .getSocketFactory()
                .createSocket("127.0.0.1", 5161, IpAddress.of(address).toInetAddress(), 0))) {
            tls.send(new RawSip("\r\n\r\n"));
            tls.expect("\r\n");
            tls.ask(offering.apply(tls.register(user)).with("Security-Verify", "tls;q=0.9"), 494);
            RawSip sent = tls.send(offering.apply(tls.register(user)).with("Security-Verify", list));
            RawSip register = core.expect(sent);
            core.peer().send(register.response(200));
            tls.expectFinal(sent, 200);
            assertThat(register.text()).doesNotContain(SEC_AGREE, "Security-");

            RawSip call = core.peer()
                    .send(core.toUe("INVITE", "sip:" + user + "@" + tls.hostPort(), register.header("Path")));
            RawSip invite = tls.expect("INVITE");
            tls.send(invite.response(486));

            core.peer().expectFinal(call, 486);
            assertThat(invite.headers("Record-Route"))
                    .map(route -> route.substring(route.indexOf('@')))
                    .containsExactly("@pcscf.example:5161;transport=tls;lr>", "@" + ADVERTISED + ";lr>");
            try (RawPeer plain = RawPeer.tcp(address, ExtraPCscf.ADDRESS)) {
                plain.ask(tls.request("MESSAGE", user, "sip:bob@ims.test"), 403);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"127.0.0.12, 200", "127.0.0.13, 503"})
    void aCoreOnTlsMustHaveATrustedCertificateForItsOwnAddress(String host, int status) throws IOException {
        registerWithServiceRoute(ue, "<sip:" + host + ":5061;lr>");
        try (ServerSocket server = ofCore.toContext()
                .getServerSocketFactory()
                .createServerSocket(5061, 1, IpAddress.of(host).toInetAddress())) {
            server.setSoTimeout(10_000);
            RawSip sent = ue.send(ue.request("MESSAGE", user, "sip:bob@ims.test"));

            try (RawPeer node = RawPeer.over(server.accept())) {
                if (status == 200) {
                    node.send(node.expect("MESSAGE").response(200));
                }
                assertThat(ue.expectFinal(sent, status).headers("Warning"))
                        .allMatch(warning -> warning.contains("No subject alternative names matching"));
            }
        }
    }

    @Test
    void requestsThatWaitForAConnectionKeepTheirOrder() throws IOException {
        registerWithServiceRoute(ue, "<sip:127.0.0.12:5061;lr>");
        try (ServerSocket server = ofCore.toContext()
                .getServerSocketFactory()
                .createServerSocket(5061, 1, IpAddress.of("127.0.0.12").toInetAddress())) {
            server.setSoTimeout(10_000);
            RawSip message = ue.request("MESSAGE", user, "sip:bob@ims.test");
            List<String> numbers = List.of("1 MESSAGE", "2 MESSAGE", "3 MESSAGE");
            numbers.forEach(number -> ue.send(message.again().with("CSeq", number)));
            // Its refusal shows that those before it have been routed, while the handshake has yet to be answered.
            ue.ask(message.again().with("Proxy-Require", "x-barrier"), 420);

            try (RawPeer node = RawPeer.over(server.accept())) {
                assertThat(Stream.generate(() -> node.expect("MESSAGE").header("CSeq"))
                                .limit(3))
                        .containsExactlyElementsOf(numbers);
            }
        }
    }

    @Test
    void theCoreMayConnectFromAnyPortButNotWithoutTheTlsThatItIsConfiguredWith() throws IOException {
        String path = core.register(ue, user);
        RawSip message =
                core.toUe("MESSAGE", "sip:" + user + "@" + ue.hostPort(), path).replace("/UDP", "/TCP");
        try (RawPeer tcp = RawPeer.tcp("127.0.0.10", ExtraPCscf.ADDRESS);
                RawPeer plain = RawPeer.tcp("127.0.0.12", ExtraPCscf.ADDRESS)) {
            plain.ask(message.replace(ScriptedCore.HOST_PORT, "127.0.0.12:5061"), 403);

            tcp.send(message);
            ue.send(ue.expect("MESSAGE").response(200));

            tcp.expectFinal(message, 200);
        }
    }

    @Test
    void anIpv6UeBehindANatIsAnsweredAndCalledWhereItsPacketsComeFrom() throws IOException {
        try (RawPeer v6 = RawPeer.udp("::1", 0, IpAddress.of("::1").withPort(ExtraPCscf.PORT))) {
            RawSip sent = v6.send(v6.register(user).replace(v6.hostPort() + ";", "[2001:db8::7]:5060;rport;"));
            RawSip register = core.expect(sent);
            core.peer().send(register.response(200));

            assertThat(v6.expectFinal(sent, 200).header("Via"))
                    .contains(";rport=" + v6.hostPort().substring("[::1]:".length()), ";received=::1");
            core.peer().send(core.toUe("OPTIONS", "sip:" + user + "@[2001:db8::7]", register.header("Path")));
            RawSip options = v6.expect("OPTIONS");
            v6.send(options.response(200));
            assertThat(options.header("Via")).startsWith("SIP/2.0/UDP [2001:db8::5]:7060;");
            assertThat(Network.view("[::1]")).isEqualTo(Network.view("0:0:0:0:0:0:0:1"));
        }
    }

    @Test
    void theSubscriptionToTheRegEventIsRefreshedAndItsNotifyEndsTheRegistration() {
        core.register(ue, user);
        RawSip subscribe = core.peer().expect("SUBSCRIBE sip:" + user + "@ims.test");
        RawSip accepted = core.peer()
                .send(subscribe
                        .response(200)
                        .with("Expires", "2")
                        .with("Contact", "<sip:" + user + "-notifier@" + ScriptedCore.HOST_PORT + ">"));
        RawSip refresh = core.peer().expect("SUBSCRIBE sip:" + user + "-notifier@");
        core.peer().send(refresh.response(200).with("Expires", "600"));
        RawSip notify = core.peer()
                .request("NOTIFY", user, subscribe.header("Contact").replaceAll("[<>]", ""))
                .with("From", accepted.header("To"))
                .with("To", subscribe.header("From"))
                .with("Event", "reg")
                .with("Subscription-State", "active")
                .withBody(
                        "application/reginfo+xml",
                        "<reginfo version='0'><registration aor='sip:" + user
                                + "@ims.test' state='terminated'/></reginfo>");

        core.peer().ask(notify, 481);
        answered(ue.request("MESSAGE", user, "sip:bob@ims.test"));
        core.peer().ask(notify.again().with("Call-ID", subscribe.header("Call-ID")), 200);

        ue.ask(ue.request("MESSAGE", user, "sip:bob@ims.test"), 403);
        assertThat(subscribe.text()).contains("Event: reg", "Expires: 600000");
        assertThat(List.of(refresh.header("CSeq"), refresh.header("To")))
                .containsExactly("2 SUBSCRIBE", accepted.header("To"));
    }

    @Test
    void staticRulesChooseThePdfAndBeatAHint() throws IOException {
        for (int i = 1; i <= 3; i++) {
            try (RawPeer byAddress = RawPeer.udp("127.48.1." + i, 0, ExtraPCscf.ADDRESS);
                    RawPeer byNumber = RawPeer.udp("127.48.2." + i, 0, ExtraPCscf.ADDRESS)) {
                core.register(byAddress, "by-address" + i, "<tel:+12025550150>");
                core.register(byNumber, "by-number" + i, "<tel:+1202555010" + i + ">");
                RawSip sent = byNumber.send(byNumber.request("INVITE", "by-number" + i, "sip:bob@ims.test")
                        .withSdp(sdp.replace("m=", "a=pdfaddr:192.0.2.2\r\nm=")));
                core.peer().send(core.expect(sent).response(486));
                byNumber.expectFinal(sent, 486);

                assertThat(Stream.of("127.48.1." + i, "127.48.2." + i))
                        .map(each -> Network.view(each).path("pdf").asString())
                        .containsExactly("pdf-2.ims.test", "pdf-1.ims.test");
            }
        }
        assertThat(Network.trace("tel:+12025550103"))
                .last()
                .asString()
                .endsWith("a=pdfaddr names pdf-2.ims.test: the pin wins: a static rule applies to the UE");
    }

    @Test
    void onlyAnApplicationServerIsToldThePinnedPdfAndBothAreAskedForASessionTimer() {
        core.register(ue, user);

        RawSip toServer = answered(ue.request("INVITE", user, "sip:conference@as.ims.test")
                .withSdp(sdp.replace("m=", "a=pdfaddr:192.0.2.2\r\nm=")));
        RawSip toUser = answered(ue.request("INVITE", user, "sip:bob@ims.test").withSdp(sdp));

        assertThat(toServer.body()).isEqualTo(sdp.replace("m=", "a=pdfaddr:pdf-2.ims.test\r\nm="));
        assertThat(toServer.header("Content-Length"))
                .isEqualTo(Integer.toString(toServer.body().length()));
        assertThat(toUser.body()).isEqualTo(sdp);
        assertThat(List.of(toServer, toUser))
                .map(invite -> invite.header("Session-Expires"))
                .containsOnly("1800");
    }

    @Test
    void lineFeedsCompactHeadersAndUnknownSdpLinesAreAcceptedAndOtherBodiesAreNot() {
        core.register(ue, user);
        String odd = (sdp + "z=unknown\r\n").replace("\r", "");
        RawSip clean = ue.request("INVITE", user, "sip:bob@ims.test").withSdp(odd);

        ue.send(clean.replace("\r", "")
                .replace("Via:", "v:")
                .replace("From:", "f:")
                .replace("To:", "t:")
                .replace("Content-Type:", "c:")
                .replace("Content-Length:", "l:"));

        assertThat(core.expect(clean).body()).isEqualTo(odd);
        assertThat(ue.ask(ue.request("INVITE", user, "sip:bob@ims.test").withSdp("hello"), 400)
                        .header("Warning"))
                .contains("does not begin with v=0");
        assertThat(ue.ask(ue.request("INVITE", user, "sip:bob@ims.test").withBody("text/plain", "hello"), 488)
                        .header("Warning"))
                .contains("the body is not SDP");
        assertThat(Network.sessionCount(address)).isEqualTo(1);
    }

    /** Has the core accept a request of the UE. @return the request as the core got it */
    @CanIgnoreReturnValue
    private RawSip answered(RawSip request) {
        RawSip arrived = core.expect(ue.send(request));
        core.peer().send(arrived.response(200));
        ue.expectFinal(request, 200);
        return arrived;
    }

    private void registerWithServiceRoute(RawPeer peer, String route) {
        RawSip sent = peer.send(peer.register(user));
        core.peer().send(core.expect(sent).response(200).with("Service-Route", route));
        peer.expectFinal(sent, 200);
    }
}
