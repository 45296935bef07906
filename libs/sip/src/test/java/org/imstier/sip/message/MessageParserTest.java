package org.imstier.sip.message;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.time.Duration;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.imstier.common.net.IpAddress;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MessageParserTest {
    private static final String MESSAGE = String.join(
            "\r\n",
            "MESSAGE sip:bob@ims.test SIP/2.0",
            "Via: SIP/2.0/UDP 127.0.0.1:5062;branch=z9hG4bK1",
            "Max-Forwards: 70",
            "From: <sip:alice@ims.test>;tag=1",
            "To: <sip:bob@ims.test>",
            "Call-ID: c1",
            "CSeq: 1 MESSAGE",
            "Route: <sip:127.0.0.1;lr>",
            "P-Preferred-Identity: \"A, <x>\" <sip:a@ims.test>, <tel:+12025550101>",
            "P-Charging-Vector: icid-value=a1;icid-generated-at=[2001:db8::1]",
            "X-Twice: 1",
            "X-Not-Utf-8: \u00e9\u0085\u00a0",
            "X-Twice: 2",
            "Content-Type: text/plain",
            "Content-Length: 5",
            "",
            "hello");

    @Test
    void aMessageLeavesAsItCame() {
        SipMessage message = parse(MESSAGE);

        assertThat(new String(message.encode(), ISO_8859_1)).isEqualTo(MESSAGE);
        assertThat(message.headers().addresses("P-Preferred-Identity"))
                .map(NameAddress::uri)
                .containsExactly("sip:a@ims.test", "tel:+12025550101");
        assertThat(Parameters.parse(message.headers().first("P-Charging-Vector").orElseThrow())
                        .get("icid-generated-at"))
                .hasValue("[2001:db8::1]");
    }

    @Test
    void ordinaryVariantsGiveTheSameMessage() {
        assertThat(List.of(
                        MESSAGE.replace("\r\n", "\n"),
                        "\r\n" + MESSAGE + "\r\ntrailing octets",
                        MESSAGE.replace("Content-Length: 5\r\n", ""),
                        MESSAGE.replace("Call-ID: c1", "Call-ID\t:c1 "),
                        MESSAGE.replace("<sip:a@ims.test>, <tel", "<sip:a@ims.test>,\r\n\t <tel")))
                .allSatisfy(variant -> assertThat(new String(parse(variant).encode(), ISO_8859_1))
                        .isEqualTo(MESSAGE));
    }

    @Test
    void compactHeadersAreReadAndStayCompact() {
        String compact = MESSAGE.replace("Via:", "v:")
                .replace("From:", "F:")
                .replace("Call-ID:", "i:")
                .replace("Content-Length:", "l:");

        SipMessage message = parse(compact);

        assertThat(List.of(
                        message.topVia().branch(),
                        message.from().tag().orElseThrow(),
                        message.callId().value()))
                .containsExactly("z9hG4bK1", "1", "c1");
        assertThat(new String(message.encode(), ISO_8859_1)).isEqualTo(compact);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        MESSAGE sip:bob@ims.test SIP/2.0 | MESSAGE <bob> SIP/2.0 | 400 | the first line is malformed
        test SIP/2.0                     | test SIP/7.0          | 505 | only SIP/2.0 is spoken here
        Call-ID: c1                      | X-Other: 1            | 400 | the Call-ID header is missing
        X-Twice: 1                       | t: <sip:eve@ims.test> | 400 | the To header is repeated
        CSeq: 1 MESSAGE                  | CSeq: one MESSAGE     | 400 | the CSeq header is malformed
        CSeq: 1 MESSAGE                  | CSeq: 1 BYE           | 400 | the method of CSeq is not the request's
        To: <sip:bob@ims.test>           | To: <sip:bob          | 400 | the To header is malformed
        Route: <sip:127.0.0.1;lr>        | Route: <<             | 400 | the Route header is malformed
        Max-Forwards: 70                 | Max-Forwards: 999     | 400 | the Max-Forwards header is malformed
        X-Twice: 1                       | no colon              | 400 | a header line has no name
        Content-Length: 5                | Content-Length: 50    | 400 | the body is shorter than Content-Length
        Content-Length: 5                | Content-Length: -5    | 400 | the Content-Length header is malformed
        """)
    void aMalformedRequestCanBeAnsweredWithItsFault(String good, String bad, int status, String fault) {
        MalformedMessageException thrown =
                (MalformedMessageException) catchThrowable(() -> parse(MESSAGE.replace(good, bad)));

        SipResponse response = thrown.toRefusal().toResponse(thrown.answerable().orElseThrow(), "proxy");

        assertThat(response.status()).isEqualTo(status);
        assertThat(response.headers().lines("Warning")).containsExactly("399 proxy \"" + fault + "\"");
        assertThat(response.topVia().branch()).isEqualTo("z9hG4bK1");
    }

    @ParameterizedTest
    @ValueSource(strings = {"SIP/2.0 9 Odd", "ACK sip:bob@ims.test SIP/2.0"})
    void aMalformedResponseOrAckIsNotAnswered(String line) {
        MalformedMessageException thrown = (MalformedMessageException)
                catchThrowable(() -> parse(MESSAGE.replace("MESSAGE sip:bob@ims.test SIP/2.0", line)));

        assertThat(thrown.answerable()).isEmpty();
    }

    @Property(seed = "14", tries = 10_000)
    void aDamagedRequestIsReadOrRefused(@ForAll @IntRange(max = 999) int place, @ForAll byte value) {
        byte[] damaged = MESSAGE.getBytes(ISO_8859_1);
        damaged[place % damaged.length] = value;

        Throwable fault = catchThrowable(() -> {
            SipRequest request = (SipRequest) MessageParser.parse(damaged);
            assertThat(MessageParser.parse(request.toCancel().encode()).callId())
                    .isEqualTo(request.callId());
            assertThat(request.topRoute()).isNotNull();
        });

        assertThat(fault == null || fault instanceof MalformedMessageException)
                .as("%s", fault)
                .isTrue();
    }

    @ParameterizedTest
    @ValueSource(strings = {"[2001:db8::7]", "[2001:DB8:0:0:0:0:0:7]"})
    void anIpv6HostIsOneAddressHoweverItIsWritten(String host) {
        IpAddress source = IpAddress.of("2001:db8::7");
        Via via = Via.tryParse("SIP/2.0/UDP " + host + ":5062;branch=z9hG4bK1").orElseThrow();

        assertThat(via.receivedFrom(source, 5062)).isEqualTo(via);
        assertThat(SipPeer.of("sip:" + host)).isEqualTo(new SipPeer(Transport.UDP, "2001:db8::7", 5060));
        assertThat(IpAddress.of(host)).isEqualTo(source);
    }

    @Test
    void aViaNotesTheRealSourceInPlaceOfWhatItsSenderClaims() {
        Via via = Via.tryParse("SIP/2.0/UDP 10.0.0.1;received=192.0.2.9;rport=9;branch=z9hG4bK1")
                .orElseThrow();

        assertThat(via.receivedFrom(IpAddress.of("2001:db8::7"), 4000))
                .hasToString("SIP/2.0/UDP 10.0.0.1;branch=z9hG4bK1;rport=4000;received=2001:db8::7");
    }

    @Test
    void theTopValueIsTakenFromALineThatItShares() {
        Headers headers = Headers.NONE
                .with("Route", "")
                .with("Route", "<sip:a;x=1,2>, \"b,\" <sip:b>")
                .with("Route", "<sip:c>");

        assertThat(headers.withoutFirst("Route").values("Route")).containsExactly("\"b,\" <sip:b>", "<sip:c>");
    }

    @Test
    void aTimeBeyond32BitsCountsAsTheGreatest() {
        assertThat(DeltaSeconds.tryParse("99999999999999999999")).hasValue(Duration.ofSeconds(0xFFFF_FFFFL));
    }

    @Test
    void aWarningStaysOneQuotedLine() {
        assertThat(Header.warning("proxy", "a \"b\"\r\nVia: \\").value())
                .isEqualTo("399 proxy \"a \\\"b\\\"??Via: \\\\\"");
    }

    private static SipMessage parse(String text) {
        return MessageParser.parse(text.getBytes(ISO_8859_1));
    }

    @Test
    @Timeout(value = 5, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void aCommentInViaIsSkippedHoweverItEnds() {
        assertThat(List.of(" (old proxy)", "(open", "(escaped\\"))
                .map(comment -> Via.tryParse("SIP/2.0/UDP [::1]:5062" + comment)
                        .orElseThrow()
                        .port())
                .containsOnly(5062);
    }
}
