package org.imstier.sip.message;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import gov.nist.javax.sip.message.SIPMessage;
import gov.nist.javax.sip.message.SIPRequest;
import java.text.ParseException;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProxyParserTest {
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
            "X-Twice: 2",
            "Content-Type: text/plain",
            "Content-Length: 5",
            "",
            "hello");

    @Test
    void headersThatAProxyDoesNotReadAreForwardedAsTheyCame() throws ParseException {
        SIPMessage copy = (SIPMessage) parse(MESSAGE).clone();

        assertThat(new String(copy.encodeAsBytes("UDP"), UTF_8)).isEqualTo(MESSAGE);
        assertThat(Headers.values(copy, "P-Preferred-Identity"))
                .map(Headers::uriOf)
                .containsExactly("sip:a@ims.test", "tel:+12025550101");
    }

    @Test
    void ordinaryVariantsGiveTheSameMessage() throws ParseException {
        List<String> variants = List.of(
                MESSAGE.replace("\r\n", "\n"),
                "\r\n" + MESSAGE + "\r\ntrailing octets",
                MESSAGE.replace("Content-Length: 5\r\n", ""),
                MESSAGE.replace("Call-ID: ", "i:")
                        .replace("Content-Length: ", "l :  ")
                        .replace("From:", "FROM:"),
                MESSAGE.replace("<sip:a@ims.test>, <tel", "<sip:a@ims.test>,\r\n <tel"));

        for (String variant : variants) {
            SIPRequest request = parse(variant);
            assertThat(ProxyParser.faultOf(request)).isEmpty();
            assertThat(new String(request.encodeAsBytes("UDP"), UTF_8)).isEqualTo(MESSAGE);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            MESSAGE sip:bob@ims.test SIP/2.0 | MESSAGE <bob> SIP/2.0 | the first line is malformed
            Call-ID: c1                      | X-Other: 1            | the Call-ID header is missing
            CSeq: 1 MESSAGE                  | CSeq: one MESSAGE     | the CSeq header is malformed
            CSeq: 1 MESSAGE                  | CSeq: 1 BYE           | the method of CSeq is not the request's
            To: <sip:bob@ims.test>           | To: <sip:bob          | the To header is malformed
            Route: <sip:127.0.0.1;lr>        | Route: <<             | the Route header is malformed
            Max-Forwards: 70                 | Max-Forwards: 999     | the Max-Forwards header is malformed
            X-Twice: 1                       | no colon              | a header line has no name
            Content-Length: 5                | Content-Length: 50    | the body is shorter than Content-Length
            """)
    void aMalformedRequestCanBeAnsweredWithItsFault(String good, String bad, String fault) throws ParseException {
        SIPRequest request = parse(MESSAGE.replace(good, bad));

        assertThat(ProxyParser.faultOf(request)).hasValue(fault);
        assertThat(request.createResponse(400).getTopmostVia().getBranch()).isEqualTo("z9hG4bK1");
    }

    @Property(seed = "14", tries = 10_000)
    void aDamagedRequestIsReadOrRefusedWithAParseError(@ForAll @IntRange(max = 999) int place, @ForAll byte value) {
        byte[] damaged = MESSAGE.getBytes(UTF_8);
        damaged[place % damaged.length] = value;

        Throwable fault = catchThrowable(() ->
                ((SIPRequest) ProxyParser.parse(damaged)).createResponse(400).encodeAsBytes("UDP"));

        assertThat(fault == null || fault instanceof ParseException)
                .as("%s", fault)
                .isTrue();
    }

    @Test
    void aWarningStaysOneQuotedLine() throws ParseException {
        SIPRequest request = parse(MESSAGE);

        Headers.warn(request, "proxy", "a \"b\"\r\nVia: \\");

        assertThat(Headers.lines(request, "Warning")).containsExactly("399 proxy \"a \\\"b\\\"??Via: \\\\\"");
    }

    private static SIPRequest parse(String text) throws ParseException {
        return (SIPRequest) ProxyParser.parse(text.getBytes(UTF_8));
    }
}
