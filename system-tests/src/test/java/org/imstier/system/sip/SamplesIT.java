package org.imstier.system.sip;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.imstier.lab.sim.LabUe;
import org.imstier.lab.sim.PhoneCall;
import org.imstier.sip.message.Nonces;
import org.imstier.system.support.ExtraPCscf;
import org.imstier.system.support.Lab;
import org.imstier.system.support.Network;
import org.imstier.system.support.Peers;
import org.imstier.system.support.RawPeer;
import org.imstier.system.support.RawSip;
import org.imstier.system.support.ScriptedCore;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Messages of real handsets and of the RFCs, through the running P-CSCF. The hosts that they name are never contacted:
 * a request goes to the core or to the UE's flow, and a response to where its request came from.
 */
@ExtendWith(Lab.class)
class SamplesIT {
    /** What a P-CSCF is meant to change. */
    private static final List<String> ITS_OWN = List.of(
            "Via",
            "v",
            "Route",
            "Max-Forwards",
            "Path",
            "P-Preferred-Identity",
            "P-Asserted-Identity",
            "P-Charging-Vector",
            "Security-Client",
            "Security-Verify");

    private static final String SEC_AGREE = "(Proxy-)?Require: .*sec-agree";

    private static ScriptedCore core;
    private static ExtraPCscf pCscf;

    @RegisterExtension
    final Network network = new Network();

    private LabUe attached;
    private RawPeer ue;
    private String path;

    @BeforeAll
    static void start() throws IOException {
        Peers.samples("volte-sip");
        core = new ScriptedCore();
        pCscf = new ExtraPCscf("samples", "core=sip:" + ScriptedCore.HOST_PORT);
        pCscf.awaitReadiness();
    }

    @AfterAll
    static void stop() throws IOException {
        if (core != null) {
            core.close();
            pCscf.close();
        }
    }

    @BeforeEach
    void register() throws IOException {
        attached = network.attached();
        ue = RawPeer.udp(attached.address(), 0, ExtraPCscf.ADDRESS);
        path = core.register(ue, attached.station().name());
    }

    @AfterEach
    void close() throws IOException {
        ue.close();
    }

    @ParameterizedTest
    @CsvSource({"rfc4475, 13", "rfc5118, 8"})
    void theValidMessagesOfTheRfcsAreForwardedIntact(String folder, int count) throws IOException {
        assertThat(files(folder)).hasSize(count);
        for (Path file : files(folder)) {
            RawSip sample = RawSip.of(file);
            if (sample.text().startsWith("SIP/")) {
                RawSip arrived = core.expect(ue.send(ue.request("MESSAGE", "a", "sip:b@ims.test")));
                RawSip response = sample.with("Via", arrived.headers("Via"))
                        .with("CSeq", "1 MESSAGE")
                        .replace("SIP/2.0 100", "SIP/2.0 404");
                assertIntact(core.peer().send(response), ue.expect(response.firstLine()));
            } else {
                // Some of them have the same branch, Call-ID and CSeq, and would pass for retransmissions.
                // The To tag of wsinv is of no dialog.
                RawSip sent = ue.send(new RawSip(sample.text()
                        .replaceFirst("branch=", "branch=" + Nonces.next())
                        .replaceFirst(";\\s+tag\\s+= 1918181833n", "")));
                RawSip arrived = core.expect(sent);
                assertIntact(sent, arrived);
                core.peer().send(arrived.response(486));
                ue.expect("SIP/2.0 486");
            }
        }
        assertThat(Network.sessionCount(attached.address())).isZero();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        plain-call        | true  | 1-1 41000/41000 ENABLED 31238 50016 | 1-2 2600/2600 ENABLED 31239 50017
        plain-call        | false | 1-1 41000/41000 ENABLED 31226 50056 | 1-2 2600/2600 ENABLED 31227 50057
        precondition-call | true  | 1-1 41000/41000 ENABLED 30634 1242  | 1-2 2049/2049 ENABLED 30635 1243
        precondition-call | false | 1-1 41000/41000 ENABLED 30626 1234  | 1-2 2049/2049 ENABLED 30627 1235
        """)
    void aHandsetsCallIsForwardedIntactAndGetsItsFlows(String call, boolean originating, String rtp, String rtcp)
            throws IOException {
        List<RawSip> atUe = replay(files("volte-sip/" + call), originating);

        Network.bindAll(
                attached,
                atUe.stream()
                        .filter(message ->
                                !message.headers("P-Media-Authorization").isEmpty())
                        .findFirst()
                        .orElseThrow()
                        .token());

        assertThat(Network.flows(attached)).containsExactly(rtp, rtcp);
    }

    @ParameterizedTest
    @CsvSource({"plain-register, tel:0012025550105", "ipsec-register, tel:0012025550103"})
    void aHandsetRegistersAndSubscribesAndTheSCscfsRegInfoIsUnderstood(String folder, String number)
            throws IOException {
        List<Path> files = files("volte-sip/" + folder);
        RawSip notify = RawSip.of(files.get(5));
        if (!RawSip.of(files.get(0)).headers("Require").isEmpty()) {
            ue.ask(RawSip.of(files.get(0)), 420);
        }

        replay(files.subList(1, 5), true);
        replay(files.subList(5, 7), false);

        assertThat(Network.view(number)).isEqualTo(Network.view(attached.address()));
        RawSip subscribe = core.peer()
                .expect(message -> message.text().startsWith("SUBSCRIBE " + number)
                        && message.header("From").contains("udp-"));
        RawSip own = new RawSip(notify.text()
                        .replaceFirst(
                                "NOTIFY \\S+",
                                "NOTIFY " + subscribe.header("Contact").replaceAll("[<>]", "")))
                .with("Route")
                .with("Call-ID", subscribe.header("Call-ID"));
        core.peer().ask(fromCore(own), 200);
        assertThat(Lab.rest().ue(number).status()).isEqualTo(200);
        core.peer()
                .ask(
                        fromCore(own.withBody(
                                "application/reginfo+xml",
                                own.body()
                                        .replace(
                                                "state=\"active\" event=\"registered\"",
                                                "state=\"terminated\" event=\"rejected\""))),
                        200);
        assertThat(Lab.rest().ue(number).status()).isEqualTo(404);
    }

    /** The offer is also its own answer. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        volte-sdp/sbc-evs-offer.sdp               | 1-1 80000/80000 ENABLED 34796 34796; 1-2 2500/2500 ENABLED 34797 34797
        volte-sdp/ims-audio-datachannel-offer.sdp | 1-1 41000/41000 ENABLED 30322 30322; 1-2 2049/2049 ENABLED 30323 30323; 2-1 500000/500000 ENABLED 52718 52718
        rfc5118/mult-ip-in-sdp.sip                | 1-1 88000/88000 ENABLED 22334 22334; 1-2 4400/4400 ENABLED 22335 22335; 2-1 512000/512000 ENABLED 6024 6024; 2-2 25600/25600 ENABLED 6025 6025
        rfc5118/ipv6-in-sdp.sip                   | 1-1 88000/88000 ENABLED 6000 6000; 1-2 4400/4400 ENABLED 6001 6001; 2-1 512000/512000 ENABLED 6024 6024; 2-2 25600/25600 ENABLED 6025 6025
        rfc5118/ipv4-mapped-ipv6.sip              | 1-1 88000/88000 ENABLED 6000 6000; 1-2 4400/4400 ENABLED 6001 6001; 2-1 512000/512000 ENABLED 6024 6024; 2-2 25600/25600 ENABLED 6025 6025
        """)
    void anOfferGetsItsFlows(Path file, String flows) throws IOException {
        String text = RawSip.of(Peers.samples(file.getParent().toString()).resolve(file.getFileName()))
                .text();
        String sdp = text.substring(text.indexOf("v=0"));
        RawSip sent = ue.send(ue.request("INVITE", "a", "sip:b@ims.test").withSdp(sdp));
        core.peer().send(core.expect(sent).response(200).withSdp(sdp));

        Network.bindAll(attached, ue.expectFinal(sent, 200).token());

        assertThat(String.join("; ", Network.flows(attached))).isEqualTo(flows);
    }

    /** Alice's RTP flows after the first exchange, and after the second if there is one. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        2.1-audio-video           | 1-1 88000/88000 ENABLED 49174 49170; 2-1 512000/512000 ENABLED 49170 51372 |
        2.2-video-declined        | 1-1 88000/88000 ENABLED 49172 49170        | 1-1 88000/88000 ENABLED 49172 51372
        2.6-first-stream-declined | 2-1 88000/88000 ENABLED 49170 51372        |
        3.1-hold-unhold           | 1-1 0/88000 ENABLED_DOWNLINK 49170         | 1-1 88000/88000 ENABLED 49170 49178
        4.1-audio-added           | 1-1 88000/88000 ENABLED 49170 49170        | 1-1 88000/88000 ENABLED 49170 49170; 2-1 88000/0 ENABLED_UPLINK 48282
        4.2-video-added           | 1-1 88000/88000 ENABLED 49172 49170        | 1-1 88000/88000 ENABLED 49172 49170; 2-1 512000/512000 ENABLED 49168 49172
        5.1-no-media-then-audio   | ''                                         | 1-1 88000/88000 ENABLED 49172 49170
        5.2-offer-zero-address    | 1-1 88000/0 ENABLED_UPLINK 49170           | 1-1 88000/88000 ENABLED 49170 49170
        """)
    void theExchangesOfRfc4317GetTheirFlows(String example, String first, String second) throws IOException {
        List<String> sdp = new ArrayList<>();
        for (Path file : files("rfc4317/" + example)) {
            sdp.add(Files.readString(file));
        }
        LabUe alice = network.registered();
        PhoneCall call = PhoneCall.establish(alice.phone(), network.registered().phone(), sdp.get(0), sdp.get(1));
        Supplier<String> rtp = () -> {
            if (Network.flows(alice).isEmpty()) {
                alice.station()
                        .activate(Network.coveringAll(alice, call.caller().token()));
            }
            return String.join(
                    "; ",
                    Network.flows(alice).stream()
                            .filter(flow -> flow.startsWith("-1 ", 1))
                            .toList());
        };

        assertThat(rtp.get()).isEqualTo(first);
        if (second != null) {
            (sdp.get(2).contains("o=alice") ? call : call.reversed()).reInvite(sdp.get(2), sdp.get(3));
            assertThat(rtp.get()).isEqualTo(second);
        }
    }

    /**
     * Plays the requests that one side sent, and the responses to them, without what asks for IPsec in a REGISTER.
     *
     * @return what the UE got
     */
    @CanIgnoreReturnValue
    private List<RawSip> replay(List<Path> files, boolean requestsOfUe) throws IOException {
        Map<String, RawSip> requests = new HashMap<>();
        List<RawSip> atUe = new ArrayList<>();
        for (Path file : files) {
            RawSip sample = RawSip.of(file);
            boolean ofUe = file.getFileName().toString().contains("from-ue");
            boolean isResponse = sample.text().startsWith("SIP/");
            if (ofUe != (requestsOfUe != isResponse)) {
                continue;
            }
            RawSip sent = sample.text().startsWith("REGISTER")
                    ? sample.with("Require").with("Proxy-Require")
                    : sample;
            if (isResponse) {
                sent = sent.with("Via", requests.get(sample.header("CSeq")).headers("Via"));
            } else if (!ofUe) {
                sent = fromCore(sent.with("Route", path));
            }
            (ofUe ? ue : core.peer()).send(sent);
            RawSip arrived = (ofUe ? core.peer() : ue)
                    .expect(message -> message.text().startsWith(sample.firstLine())
                            && message.header("CSeq").equals(sample.header("CSeq"))
                            && message.header("Call-ID").equals(sample.header("Call-ID")));
            assertIntact(sent, arrived);
            requests.putIfAbsent(sample.header("CSeq"), arrived);
            if (!ofUe) {
                atUe.add(arrived);
            }
        }
        return atUe;
    }

    private static RawSip fromCore(RawSip request) {
        return request.with("Via", "SIP/2.0/UDP " + ScriptedCore.HOST_PORT + ";branch=z9hG4bK" + UUID.randomUUID());
    }

    private static void assertIntact(RawSip sent, RawSip arrived) {
        List<String> kept = sent.lines().stream()
                .filter(line -> !(line.matches(SEC_AGREE)
                        || line.startsWith("Authorization:")
                        || ITS_OWN.stream().anyMatch(name -> RawSip.isNamed(line, name))))
                .toList();
        int length = Stream.concat(sent.headers("Content-Length").stream(), sent.headers("l").stream())
                .mapToInt(Integer::parseInt)
                .findFirst()
                .orElse(0);

        assertThat(arrived.lines()).containsSubsequence(kept);
        assertThat(arrived.headers("Via"))
                .containsAll(sent.headers("Via").stream()
                        .skip(sent.text().startsWith("SIP/") ? 2 : 1)
                        .toList());
        assertThat(String.join(",", arrived.headers("Require")))
                .contains(String.join(",", sent.headers("Require")).replaceAll("(, )?sec-agree", ""));
        assertThat(arrived.body()).isEqualTo(sent.body().substring(0, length));
        sent.headers("Authorization")
                .forEach(credentials -> assertThat(
                                arrived.header("Authorization").replace(", ", ","))
                        .startsWith(credentials.replace(", ", ",")));
    }

    private static List<Path> files(String folder) throws IOException {
        try (Stream<Path> files = Files.list(Peers.samples(folder))) {
            return files.sorted().toList();
        }
    }
}
