package org.imstier.pcscf.sdp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.imstier.common.net.IpAddress;
import org.imstier.diameter.common.IpFilterRule;
import org.imstier.policy.decision.FlowAuthorizer;
import org.imstier.policy.media.FlowStatus;
import org.imstier.policy.media.MediaType;
import org.imstier.policy.media.ServiceInformation;
import org.imstier.policy.sdp.DefaultRates;
import org.imstier.policy.sdp.Exchange;
import org.imstier.policy.sdp.MalformedSdpException;
import org.imstier.policy.sdp.Party;
import org.imstier.policy.sdp.SessionDescription;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExchangeTest {
    private static final String UE = String.join(
            "\r\n",
            "v=0",
            "o=- 1 1 IN IP4 10.0.0.1",
            "s=-",
            "c=IN IP4 10.0.0.1",
            "t=0 0",
            "m=audio 5000 RTP/AVP 97",
            "b=AS:38",
            "b=RS:600",
            "b=RR:2000",
            "a=rtpmap:97 AMR/8000",
            "");
    private static final String REMOTE = UE.replace("10.0.0.1", "192.0.2.1").replace("5000", "6000");

    @Test
    void theWorkedExampleIsTheSameForCallerAndCallee() {
        List<String> expected = List.of(
                "(1,1) 38000/38000 bit/s ENABLED [permit in 17 from 10.0.0.1 to 192.0.2.1 6000, permit out 17 from 192.0.2.1 to 10.0.0.1 5000]",
                "(1,2) 2600/2600 bit/s ENABLED [permit in 17 from 10.0.0.1 to 192.0.2.1 6001, permit out 17 from 192.0.2.1 to 10.0.0.1 5001]");

        assertThat(flows(UE, REMOTE)).isEqualTo(expected);
        assertThat(flows(new Exchange(Party.REMOTE, REMOTE, UE), List.of())).isEqualTo(expected);
    }

    @Test
    void ordinaryVariantsGiveTheSameFlows() {
        List<String> variants = List.of(
                UE.replace("\r\n", "\n"),
                "\uFEFF\r\n" + UE.replace("\r\n", " \r\n") + "\r\n\0",
                UE.strip(),
                UE + "z=unknown\r\na=x-unknown:1\r\nb=TIAS:12200\r\na=sendrecv\r\na=rtcp:5001\r\n",
                UE.replace("b=AS:38\r\n", "").replace("t=0 0", "b=AS:38\r\nt=0 0"),
                UE.replace("c=IN IP4 10.0.0.1", "c=IN IP4 10.9.9.9") + "c=IN IP4 10.0.0.1\r\n",
                UE.replace("c=IN IP4 10.0.0.1", "c=IN IP4 phone.example"),
                UE.replace("b=AS:38", "b=as: 38.0").replace("audio 5000", "audio  5000"));

        assertThat(variants)
                .allSatisfy(variant -> assertThat(flows(variant, REMOTE)).isEqualTo(flows(UE, REMOTE)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            v=0               | hello              | it does not begin with v=0
            audio 5000        | audio 99999        | 99999 is not a port
            audio 5000        | audio five         | is not 'm=MEDIA PORT PROTOCOL FORMATS'
            audio 5000        | audio 5000/9       | must have 1 to 4 valid ports
            c=IN IP4 10.0.0.1 | i=no connection    | has no c= line
            c=IN IP4 10.0.0.1 | c=IN IP4 10.0.0.256 | 10.0.0.256 is not an IP address
            c=IN IP4 10.0.0.1 | c=10.0.0.1         | is not 'IN IP4 ADDRESS'
            b=AS:38           | b=AS:-1            | 'b=AS:-1' is not a rate
            b=AS:38           | b=AS:9999999       | 'b=AS:9999999' is not a rate
            b=RS:600          | a=rtcp:x           | has no port
            """)
    void aFaultIsNamed(String good, String bad, String fault) {
        assertThatExceptionOfType(MalformedSdpException.class)
                .isThrownBy(() -> SessionDescription.parse(UE.replace(good, bad)))
                .withMessageContaining(fault);
    }

    @Property(seed = "17", tries = 10_000)
    void damagedSdpGivesFlowsOrANamedFault(
            @ForAll @IntRange(max = 999) int place, @ForAll @IntRange(max = 127) int character) {
        char[] damaged = (UE + "a=rtcp:5009 IN IP6 2001:db8::1\r\nm=video 65534/1 RTP/AVP 98\r\n").toCharArray();
        damaged[place % damaged.length] = (char) character;

        Throwable fault = catchThrowable(() -> flows(new String(damaged), new String(damaged)));

        assertThat(fault == null || fault instanceof MalformedSdpException)
                .as("%s", fault)
                .isTrue();
    }

    @Test
    void eachSidesBandwidthIsWhatItWillReceive() {
        assertThat(flows(UE, REMOTE.replace("AS:38", "AS:64")).get(0)).startsWith("(1,1) 64000/38000 ");
    }

    @Test
    void anOfferAloneReservesBothWaysButFiltersOnlyWhatIsKnown() {
        assertThat(flows(UE, null).get(0))
                .isEqualTo("(1,1) 38000/38000 bit/s ENABLED [permit out 17 from any to 10.0.0.1 5000]");
    }

    @ParameterizedTest
    @CsvSource({
        "sendonly, recvonly, ENABLED_UPLINK",
        "recvonly, sendonly, ENABLED_DOWNLINK",
        "inactive, inactive, DISABLED",
        "sendrecv, recvonly, ENABLED_UPLINK"
    })
    void holdClosesGatesAndKeepsTheRate(String offered, String answered, String gate) {
        List<String> flows = flows(new Exchange(Party.UE, UE + "a=" + offered, REMOTE + "a=" + answered), List.of(1));

        assertThat(flows.get(0)).startsWith("(1,1) 38000/38000 bit/s " + gate + " ");
        assertThat(flows.get(1)).startsWith("(1,2) 2600/2600 bit/s ENABLED ");
    }

    @Test
    void mediaThatWasAlwaysOneWayReservesOneWay() {
        assertThat(flows(UE + "a=recvonly", REMOTE + "a=sendonly").get(0))
                .startsWith("(1,1) 0/38000 bit/s ENABLED_DOWNLINK");
    }

    @Test
    void theZeroAddressHoldsToo() {
        assertThat(flows(
                                new Exchange(Party.UE, UE, REMOTE.replace("c=IN IP4 192.0.2.1", "c=IN IP4 0.0.0.0")),
                                List.of(1))
                        .get(0))
                .startsWith("(1,1) 38000/38000 bit/s ENABLED_DOWNLINK");
    }

    @Test
    void rtcpBelowTheMediaPortIsFlow1() {
        assertThat(flows(UE + "a=rtcp:4000", REMOTE).get(0))
                .startsWith("(1,1) 2600/2600 ")
                .contains("to 10.0.0.1 4000");
    }

    @Test
    void multiplexedRtcpSharesTheMediasFlowOnlyIfBothAgree() {
        assertThat(flows(UE + "a=rtcp-mux", REMOTE + "a=rtcp-mux"))
                .singleElement()
                .asString()
                .startsWith("(1,1) 40600/40600 ");
        assertThat(flows(UE + "a=rtcp-mux", REMOTE)).hasSize(2);
    }

    @Test
    void withoutBandwidthEachMediaTypeHasItsDefault() {
        String more = "b=AS:500\r\nm=audio 7000 RTP/AVP 0\r\nm=video 7002 RTP/AVP 98\r\nm=text 7004 RTP/AVP 99\r\n";
        String sdp = UE.substring(0, UE.indexOf("m=")) + more;

        assertThat(flows(sdp, sdp))
                .map(flow -> flow.substring(0, flow.indexOf('/')))
                .containsExactly("(1,1) 88000", "(1,2) 4400", "(2,1) 512000", "(2,2) 25600", "(3,1) 2000", "(3,2) 100");
    }

    @Test
    void bandwidthThatALaterExchangeLeavesOutNoLongerCounts() {
        String bare = UE.replaceAll("b=.*\r\n", "");
        ServiceInformation told = ServiceInformation.NONE;
        ServiceInformation atServer = told;

        for (String sdp : List.of(UE, bare, bare.replace("5000", "5002"), UE)) {
            ServiceInformation wanted = new Exchange(Party.UE, sdp, sdp)
                    .toServiceInformation(
                            IpAddress.of("10.0.0.1"), List.of(), FlowStatus.ENABLED, new DefaultRates(Map.of()));
            ServiceInformation next = wanted.superseding(told);
            atServer = atServer.updatedBy(next.withRemovalsSince(told));
            told = next;

            assertThat(FlowAuthorizer.authorize(atServer)).isEqualTo(FlowAuthorizer.authorize(wanted));
        }
    }

    @Test
    void aDeclinedLineKeepsItsNumber() {
        String video = "m=video 7000/2 RTP/AVP 98\r\n";

        assertThat(flows(UE + video, REMOTE.replace("6000", "0") + video))
                .map(flow -> flow.substring(0, 5))
                .containsExactly("(2,1)", "(2,2)", "(2,3)", "(2,4)");
    }

    @Test
    void tcpIsOneFlowWhoseOpeningSideHasNoPort() {
        assertThat(flows(
                        UE.replace("audio 5000 RTP/AVP", "message 9 TCP/MSRP"),
                        REMOTE.replace("audio 6000 RTP/AVP", "message 2855 TCP/MSRP")))
                .containsExactly(
                        "(1,1) 38000/38000 bit/s ENABLED [permit in 6 from 10.0.0.1 to 192.0.2.1 2855, permit out 6 from 192.0.2.1 2855 to 10.0.0.1]");
    }

    @ParameterizedTest
    @CsvSource({
        "actpass, passive, 'from 10.0.0.1 to 192.0.2.1 2855'",
        "actpass, active, 'from 10.0.0.1 7394 to 192.0.2.1,'",
        "passive, active, 'from 10.0.0.1 7394 to 192.0.2.1,'"
    })
    void theSideThatConnectsMayUseAnyPort(String offered, String answered, String uplink) {
        assertThat(flows(
                        UE.replace("audio 5000 RTP/AVP", "message 7394 TCP/MSRP") + "a=setup:" + offered,
                        REMOTE.replace("audio 6000 RTP/AVP", "message 2855 TCP/MSRP") + "a=setup:" + answered))
                .singleElement()
                .asString()
                .contains("permit in 6 " + uplink);
    }

    @Test
    void tiasCountsWithTheHeadersOfItsPackets() {
        String sdp = UE.substring(0, UE.indexOf("m=")) + "b=AS:2000\r\nm=video 7002 RTP/AVP 98\r\nb=TIAS:1500000\r\n";

        assertThat(flows(sdp, sdp).get(0)).startsWith("(1,1) 1575000/1575000 ");
        assertThat(flows(sdp + "a=maxprate:100", sdp + "a=maxprate:100").get(0)).startsWith("(1,1) 1532000/1532000 ");
    }

    @Test
    void aHandshakeOrACheckPassesAgainstMediaThatGoesOneWay() {
        String ice = "a=ice-ufrag:abcd\r\n";

        assertThat(flows(UE + "a=sendonly", REMOTE + "a=recvonly").get(0)).contains(" ENABLED_UPLINK ");
        assertThat(flows(UE + ice + "a=sendonly", REMOTE + ice + "a=recvonly").get(0))
                .contains(" ENABLED ");
        assertThat(flows(UE.replace("RTP/AVP", "UDP/TLS/RTP/SAVP") + "a=sendonly", REMOTE + "a=recvonly")
                        .get(0))
                .contains(" ENABLED ");
    }

    @Test
    void bundledLinesShareOneFlowAndAddUpTheirRates() {
        String sdp = UE.substring(0, UE.indexOf("m="))
                + "a=group:BUNDLE a v\r\nm=audio 7000 RTP/AVP 0\r\nb=AS:40\r\nb=RS:0\r\nb=RR:0\r\na=mid:a\r\na=rtcp-mux\r\n"
                + "m=video 0 RTP/AVP 98\r\nb=AS:500\r\nb=RS:0\r\nb=RR:0\r\na=mid:v\r\na=bundle-only\r\n";

        assertThat(flows(sdp, sdp))
                .singleElement()
                .asString()
                .startsWith("(1,1) 540000/540000 ")
                .contains("7000");
    }

    private static List<String> flows(String offer, String answer) {
        return flows(new Exchange(Party.UE, offer, answer), List.of());
    }

    private static List<String> flows(Exchange exchange, List<Integer> everTwoWay) {
        return FlowAuthorizer.authorize(exchange.toServiceInformation(
                        IpAddress.of("10.0.0.1"),
                        everTwoWay,
                        FlowStatus.ENABLED,
                        new DefaultRates(Map.of(MediaType.TEXT, 2L))))
                .entrySet()
                .stream()
                .map(flow -> flow.getKey() + " " + flow.getValue().qos().rate() + " "
                        + flow.getValue().gate() + " "
                        + flow.getValue().filters().stream()
                                .map(IpFilterRule::format)
                                .toList())
                .toList();
    }
}
