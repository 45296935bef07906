package org.imstier.pcscf.sdp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import org.imstier.common.data.Octets;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.policy.sdp.SessionDescription;
import org.imstier.sip.message.Headers;
import org.imstier.sip.message.SipRequest;
import org.junit.jupiter.api.Test;

class SdpBodiesTest {
    private static final String SDP =
            "v=0\r\ns=\u00ff\r\nc=IN IP4 10.0.0.1\r\nm=audio 5000 RTP/AVP 0\r\na=pdfaddr:media-level.test\r\n";
    private static final DiameterIdentity PDF = new DiameterIdentity("pdf-1.ims.test");

    @Test
    void theSessionsSdpIsFoundAmongNestedPartsAndEditedInPlace() {
        String body =
                "preamble\r\n--a\r\nContent-Type: application/sdp\r\nContent-Disposition: early-session\r\n\r\nv=0\r\n\r\n"
                        + "--a\r\nContent-Type: application/isup\r\n\r\n\u0000\u0085--a\u00fe\r\n"
                        + "--a \r\ncontent-type: Multipart/Alternative;\r\n boundary=\"a;b\"\r\n\r\n--a;b\nc: Application/SDP\n\n"
                        + SDP + "\r\n--a;b--\r\n--a--\r\n";

        SipRequest edited = PdfAddress.insert(request("multipart/mixed;boundary=a", body), PDF);

        assertThat(SessionDescription.parse(SdpBodies.of(edited).orElseThrow()).media())
                .hasSize(1);
        assertThat(new String(edited.body().toByteArray(), ISO_8859_1))
                .isEqualTo(body.replace("m=audio", "a=pdfaddr:pdf-1.ims.test\r\nm=audio"));
    }

    @Test
    void onlyASessionLevelPdfAddressCountsAndInsertingReplacesIt() {
        SipRequest named = request(
                "application/sdp",
                SDP.replace("c=", "a=pdfaddr: 0.0.0.0 \r\nc=").replace("\r\n", "\n"));

        assertThat(PdfAddress.of(request("application/sdp", SDP))).isEmpty();
        assertThat(PdfAddress.of(named)).hasValue("0.0.0.0");
        assertThat(PdfAddress.insert(named, PDF).body().toUtf8())
                .contains("10.0.0.1\na=pdfaddr:pdf-1.ims.test\nm=")
                .doesNotContain("0.0.0.0", "\r");
    }

    @Test
    void aBodyIsOutOfPlaceUnlessItNamesAnotherPurpose() {
        assertThat(SdpBodies.hasOtherBody(request("text/plain", "hello"))).isTrue();
        assertThat(SdpBodies.hasOtherBody(request("text/plain", "hello")
                        .mapHeaders(headers -> headers.with("Content-Disposition", "render"))))
                .isFalse();
        assertThat(SdpBodies.hasOtherBody(request("application/sdp; charset=utf-8", SDP)))
                .isFalse();
    }

    private static SipRequest request(String type, String body) {
        return new SipRequest(
                "INVITE", "sip:b@x", Headers.NONE.with("Content-Type", type), Octets.copyOf(body.getBytes(ISO_8859_1)));
    }
}
