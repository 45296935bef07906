package org.imstier.sip.message;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.common.primitives.Bytes;
import java.util.Optional;
import org.imstier.common.data.Octets;

/** A request or a response. The readers of mandatory headers do not fail on one that {@link MessageParser} gave. */
public sealed interface SipMessage permits SipRequest, SipResponse {
    String startLine();

    Headers headers();

    Octets body();

    default CallId callId() {
        return new CallId(headers().first("Call-ID").orElseThrow());
    }

    default CSeq cseq() {
        return headers().first("CSeq").flatMap(CSeq::tryParse).orElseThrow();
    }

    default NameAddress from() {
        return headers().first("From").flatMap(NameAddress::tryParse).orElseThrow();
    }

    default NameAddress to() {
        return headers().first("To").flatMap(NameAddress::tryParse).orElseThrow();
    }

    default Via topVia() {
        return Via.topOf(headers()).orElseThrow();
    }

    /** Where its sender wants the requests of their dialog. */
    default Optional<String> contactUri() {
        return headers().addresses("Contact").stream().findFirst().map(NameAddress::uri);
    }

    /** The message on the wire, with the Content-Length of its body. */
    default byte[] encode() {
        StringBuilder head = new StringBuilder(1_024).append(startLine()).append("\r\n");
        for (Header header : headers()
                .replacing("Content-Length", Integer.toString(body().length()))
                .all()) {
            head.append(header.name()).append(": ").append(header.value()).append("\r\n");
        }
        return Bytes.concat(head.append("\r\n").toString().getBytes(ISO_8859_1), body().toByteArray());
    }
}
