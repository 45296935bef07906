package org.imstier.pcscf.sdp;

import com.google.common.base.Ascii;
import com.google.common.collect.Lists;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.zip.GZIPInputStream;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import org.imstier.common.data.Octets;
import org.imstier.sip.message.MessageParser;
import org.imstier.sip.message.SipMessage;

/** Undoes the compression of a body (RFC 3261 20.12). */
public final class ContentEncoding {
    public static final String ACCEPTED = "identity, deflate, gzip";

    static final String HEADER = "Content-Encoding";

    private static final int MAX_CODINGS = 2;

    private ContentEncoding() {}

    /** The body cannot be decoded. */
    public static final class UndecodableException extends RuntimeException {
        private UndecodableException(String reason) {
            super("the body's Content-Encoding " + reason, null, false, false);
        }
    }

    /** @throws UndecodableException also if it would be longer than a message may be */
    static Octets decodedBody(SipMessage message) {
        Octets body = message.body();
        List<String> codings = body.isEmpty() ? List.of() : message.headers().values(HEADER);
        if (codings.size() > MAX_CODINGS) {
            throw new UndecodableException("has more than " + MAX_CODINGS + " codings");
        }
        for (String coding : Lists.reverse(codings)) {
            body = decode(Ascii.toLowerCase(coding), body);
        }
        return body;
    }

    private static Octets decode(String coding, Octets body) {
        InputStream encoded = new ByteArrayInputStream(body.toByteArray());
        // Deflate means the zlib format, and some senders leave its header out (RFC 9110 8.4.1.2).
        Inflater inflater = new Inflater(!hasZlibHeader(body));
        try (InputStream in = switch (coding) {
            case "identity" -> encoded;
            case "deflate" -> new InflaterInputStream(encoded, inflater);
            case "gzip", "x-gzip" -> new GZIPInputStream(encoded);
            default -> throw new UndecodableException("is " + coding + ", which the P-CSCF cannot read");
        }) {
            byte[] decoded = in.readNBytes(MessageParser.MAX_LENGTH + 1);
            if (decoded.length > MessageParser.MAX_LENGTH) {
                throw new UndecodableException("hides more than " + MessageParser.MAX_LENGTH + " octets");
            }
            return Octets.owning(decoded);
        } catch (IOException e) {
            throw new UndecodableException("is " + coding + ", but the body is not: " + e.getMessage());
        } finally {
            inflater.end();
        }
    }

    /** Whether the body begins with the header of RFC 1950 2.2. */
    private static boolean hasZlibHeader(Octets body) {
        return body.length() > 1 && (body.at(0) & 0x0F) == 8 && ((body.at(0) << 8) | body.at(1)) % 31 == 0;
    }
}
