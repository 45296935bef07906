package org.imstier.pcscf.sdp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.common.base.Ascii;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.imstier.common.data.Octets;
import org.imstier.policy.sdp.SessionDescription;
import org.imstier.sip.message.Headers;
import org.imstier.sip.message.MessageParser;
import org.imstier.sip.message.Parameters;
import org.imstier.sip.message.SipMessage;
import org.imstier.sip.message.SipRequest;

/** Finds the SDP of a SIP message: its whole body, or one part of a multipart body (RFC 5621). */
public final class SdpBodies {
    private static final int MAX_NESTING = 4;
    private static final String SDP = "application/sdp";
    private static final String MULTIPART = "multipart/";

    /** Some octets of the body, and the headers that describe them. */
    private record Part(Headers headers, int start, int end) {
        Parameters type() {
            return Parameters.parse(headers.first("Content-Type").orElse(""));
        }

        boolean isSdp() {
            return mediaType().equals(SDP);
        }

        boolean isMultipart() {
            String type = mediaType();
            return type.startsWith(MULTIPART) && type.length() > MULTIPART.length();
        }

        private String mediaType() {
            return Ascii.toLowerCase(type().head()).replace(" ", "").replace("\t", "");
        }

        /** Whether this part describes the call's media, unlike for instance RFC 3959's early-session. */
        boolean isSession() {
            return headers.first("Content-Disposition")
                    .map(line -> Parameters.parse(line).head().equalsIgnoreCase("session"))
                    .orElse(true);
        }
    }

    private SdpBodies() {}

    /**
     * @throws MalformedSdpException unless the text that it returns can be parsed
     * @throws ContentEncoding.UndecodableException if a body that may have SDP cannot be decoded
     */
    public static Optional<String> of(SipMessage message) {
        Optional<String> sdp = unchecked(message);
        sdp.ifPresent(SessionDescription::parse);
        return sdp;
    }

    /** Whether the body stands where SDP should: it is no SDP, has no parts, and names no other purpose. */
    public static boolean hasOtherBody(SipMessage message) {
        Part whole = new Part(message.headers(), 0, message.body().length());
        return !whole.isSdp()
                && !whole.isMultipart()
                && whole.isSession()
                && !message.body().toUtf8().isBlank();
    }

    static Optional<String> unchecked(SipMessage message) {
        Octets body = readable(message);
        return find(message, body)
                .map(part -> body.slice(part.start(), part.end()).toUtf8());
    }

    /** @param change gets and gives a character for each octet, so what it leaves alone stays exactly as it was */
    static SipRequest edit(SipRequest request, UnaryOperator<String> change) {
        Octets decoded = readable(request);
        String body = text(decoded);
        return find(request, decoded)
                .map(part -> body.substring(0, part.start())
                        + change.apply(body.substring(part.start(), part.end()))
                        + body.substring(part.end()))
                .map(changed -> request.mapHeaders(headers -> headers.without(ContentEncoding.HEADER))
                        .withBody(Octets.copyOf(changed.getBytes(ISO_8859_1))))
                .orElse(request);
    }

    /** A body that cannot hold SDP is none of our business, however it is encoded. */
    private static Octets readable(SipMessage message) {
        Part whole = new Part(message.headers(), 0, 0);
        return message.headers().has(ContentEncoding.HEADER) && (whole.isSdp() || whole.isMultipart())
                ? ContentEncoding.decodedBody(message)
                : message.body();
    }

    private static Optional<Part> find(SipMessage message, Octets body) {
        return body.isEmpty() ? Optional.empty() : find(body, new Part(message.headers(), 0, body.length()), 0);
    }

    private static Optional<Part> find(Octets body, Part part, int depth) {
        if (part.isSdp()) {
            return Optional.of(part).filter(Part::isSession);
        }
        String boundary = part.type().get("boundary").orElse("");
        if (!part.isMultipart() || boundary.isEmpty() || depth == MAX_NESTING) {
            return Optional.empty();
        }
        return split(text(body), part, boundary).stream()
                .flatMap(inner -> find(body, inner, depth + 1).stream())
                .findFirst();
    }

    /** Splits a multipart body (RFC 2046 5.1.1). The last delimiter may be missing. */
    private static List<Part> split(String body, Part multipart, String boundary) {
        Matcher delimiter = Pattern.compile("(?md)^--" + Pattern.quote(boundary) + "(--)?[ \\t\\r]*$")
                .matcher(body)
                .region(multipart.start(), multipart.end());
        List<Part> parts = new ArrayList<>();
        boolean more = delimiter.find();
        while (more && delimiter.group(1) == null) {
            int start = delimiter.start();
            more = delimiter.find();
            int end = more ? delimiter.start() : multipart.end();
            // The delimiter's line stands in for a start line.
            byte[] octets = body.substring(start, end).getBytes(ISO_8859_1);
            int endOfHead = MessageParser.endOfHead(ByteBuffer.wrap(octets));
            if (endOfHead >= 0) {
                parts.add(new Part(
                        new MessageParser(Arrays.copyOf(octets, endOfHead)).headers(), start + endOfHead, end));
            }
        }
        return parts;
    }

    private static String text(Octets body) {
        return new String(body.toByteArray(), ISO_8859_1);
    }
}
