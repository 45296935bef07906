package org.imstier.system.sip;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import org.imstier.lab.sim.CallLeg;
import org.imstier.lab.sim.LabUe;
import org.imstier.sip.message.SipRequest;
import org.imstier.system.support.Lab;
import org.imstier.system.support.Network;
import org.imstier.system.support.RawPeer;
import org.imstier.system.support.RawSip;
import org.imstier.system.support.RawUdp;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The P-CSCF against text that is written out here. */
@ExtendWith(Lab.class)
class SipIT {
    @RegisterExtension
    final Network network = new Network();

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Max-Forwards: 70  | Max-Forwards: 0     | 483 | Max-Forwards is 0
            CSeq: 1           | CSeq: x             | 400 | the CSeq header is malformed
            From:             | Form:               | 400 | the From header is missing
            sip:bob@ims.test SIP | bob SIP          | 400 | the first line is malformed
            Max-Forwards: 70  | Route: <<           | 400 | the Route header is malformed
            Max-Forwards: 70  | X-Well-Formed: yes  | 403 | is not registered
            """)
    void aFaultyRequestGetsItsErrorOverUdpAndTcp(String good, String bad, int status, String warning)
            throws IOException {
        try (RawUdp udp = new RawUdp("127.46.0.1", "127.0.0.1", 5060);
                RawPeer tcp = RawPeer.tcp("127.46.0.1", Network.P_CSCF)) {
            udp.send(request("MESSAGE", "sip:bob@ims.test", "UDP", "")
                    .replace(good, bad)
                    .getBytes(UTF_8));
            tcp.send(
                    new RawSip(request("MESSAGE", "sip:bob@ims.test", "TCP", "").replace(good, bad)));

            assertThat(List.of(new String(udp.receive(), UTF_8), tcp.expect("").text()))
                    .allSatisfy(response ->
                            assertThat(response).startsWith("SIP/2.0 " + status).contains(warning));
        }
    }

    @Test
    void noInputStopsEitherListener() throws IOException {
        Random random = new Random(19);
        try (RawUdp noise = new RawUdp("127.46.0.2", "127.0.0.1", 5060);
                RawUdp ping = new RawUdp("127.46.0.2", "127.0.0.1", 5060)) {
            for (int i = 0; i < 500; i++) {
                String request = request("INVITE", "sip:bob@ims.test", "UDP", "");
                byte[] damaged = request.getBytes(UTF_8);
                // The Via stays whole, so that every response comes back here.
                int afterVia = request.indexOf("Max-Forwards");
                damaged[
                                random.nextBoolean()
                                        ? random.nextInt(20)
                                        : afterVia + random.nextInt(damaged.length - afterVia)] =
                        (byte) random.nextInt();
                noise.send(Arrays.copyOf(damaged, i % 5 == 0 ? random.nextInt(afterVia / 3) : damaged.length));
                if (i % 25 == 24) {
                    try (RawPeer tcp = RawPeer.tcp("127.46.0.2", Network.P_CSCF)) {
                        tcp.send(new RawSip(
                                new String(damaged, UTF_8).replace("UDP", "TCP").substring(random.nextInt(30))));
                    }
                    ping.send(request("OPTIONS", "sip:127.0.0.1", "UDP", "").getBytes(UTF_8));
                    assertThat(new String(ping.receive(), UTF_8)).startsWith("SIP/2.0 200");
                }
            }
        }
        try (RawPeer tcp = RawPeer.tcp("127.46.0.2", Network.P_CSCF)) {
            tcp.send(new RawSip(request("OPTIONS", "sip:127.0.0.1", "TCP", "")));
            assertThat(tcp.expect("").text()).startsWith("SIP/2.0 200");
        }
    }

    @Test
    void aUeOnTcpIsCalledOverItsOwnConnection() throws IOException {
        LabUe caller = network.registered();
        try (RawPeer callee = RawPeer.tcp("127.46.0.3", Network.P_CSCF)) {
            callee.send(new RawSip(request("REGISTER", "sip:ims.test", "TCP", "Expires: 60\r\n")));
            assertThat(callee.expect("").text()).startsWith("SIP/2.0 200");

            SipRequest sent = caller.phone().invite("sip:raw@ims.test", null);
            String invite = callee.expect("").text();
            assertThat(invite)
                    .startsWith("INVITE")
                    .contains("P-Media-Authorization: 0004")
                    .containsPattern("Record-Route: <[^>]*transport=tcp");
            callee.send(new RawSip(invite.replaceFirst("INVITE .*", "SIP/2.0 200 OK")
                    .replaceFirst("(?m)^To: .*", "$0;tag=t")
                    .replaceFirst("(?m)^Contact: .*", "Contact: <sip:raw@127.46.0.3;transport=tcp>")));
            CallLeg leg = CallLeg.ofCaller(caller.phone(), caller.phone().expectResponse(sent, 200));

            SipRequest ack = leg.send("ACK", null);
            caller.phone().send(ack, null);
            assertThat(callee.expect("").text())
                    .startsWith("ACK")
                    .doesNotContain("\nRoute:")
                    .as("a repeat is forwarded as one")
                    .isEqualTo(callee.expect("").text());
            leg.send("BYE", null);
            assertThat(callee.expect("").text()).startsWith("BYE");
            assertThat(Network.sessionCount("127.46.0.3")).isZero();
        }
    }

    private static String request(String method, String uri, String transport, String more) {
        String id = UUID.randomUUID().toString();
        return method + " " + uri + " SIP/2.0\r\n"
                + "Via: SIP/2.0/" + transport + " 127.46.0.9;rport;branch=z9hG4bK" + id + "\r\n"
                + "Max-Forwards: 70\r\nFrom: <sip:raw@ims.test>;tag=1\r\nTo: <sip:raw@ims.test>\r\n"
                + "Call-ID: " + id + "\r\nCSeq: 1 " + method + "\r\nContact: <sip:raw@127.46.0.9>\r\n"
                + more + "Content-Length: 0\r\n\r\n";
    }
}
