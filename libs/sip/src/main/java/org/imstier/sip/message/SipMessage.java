package org.imstier.sip.message;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Optional;
import org.imstier.common.data.Octets;

/** A request or a response. The readers of mandatory headers do not fail on one that {@link MessageParser} gave. */
public sealed interface SipMessage permits SipRequest, SipResponse {
    String startLine();

    Headers headers();

    Octets body();

    default CallId callId() {
        return new CallId(mandatory("Call-ID").value());
    }

    default CSeq cseq() {
        return requireNonNull(mandatory("CSeq").asCSeq());
    }

    default NameAddress from() {
        return requireNonNull(mandatory("From").asAddress());
    }

    default NameAddress to() {
        return requireNonNull(mandatory("To").asAddress());
    }

    default Via topVia() {
        return Via.topOf(headers()).orElseThrow();
    }

    /** Where its sender wants the requests of their dialog. */
    default Optional<String> contactUri() {
        List<NameAddress> contacts = headers().addresses("Contact");
        return contacts.isEmpty()
                ? Optional.empty()
                : Optional.of(contacts.get(0).uri());
    }

    /** The message on the wire, with the Content-Length of its body. */
    default byte[] encode() {
        Headers headers = headersAsSent();
        StringBuilder head =
                new StringBuilder(lengthOfHead(headers)).append(startLine()).append("\r\n");
        for (int i = 0; i < headers.size(); i++) {
            head.append(headers.get(i).name())
                    .append(": ")
                    .append(headers.get(i).value())
                    .append("\r\n");
        }
        byte[] octets = head.append("\r\n").toString().getBytes(ISO_8859_1);
        return body().isEmpty()
                ? octets
                : ByteBuffer.allocate(octets.length + body().length())
                        .put(octets)
                        .put(body().asByteBuffer())
                        .array();
    }

    /** How many octets {@link #encode} gives. */
    default int length() {
        return lengthOfHead(headersAsSent()) + body().length();
    }

    private Headers headersAsSent() {
        return headers().replacing("Content-Length", Integer.toString(body().length()));
    }

    private int lengthOfHead(Headers headers) {
        int length = startLine().length() + "\r\n\r\n".length();
        for (int i = 0; i < headers.size(); i++) {
            length += headers.get(i).name().length() + headers.get(i).value().length() + ": \r\n".length();
        }
        return length;
    }

    private Header mandatory(String name) {
        int index = headers().indexOf(name, 0);
        if (index < 0) {
            throw new NoSuchElementException("the " + name + " header is missing");
        }
        return headers().get(index);
    }
}
