package org.imstier.sip.message;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNullElse;

import com.google.common.base.Ascii;
import com.google.common.base.Strings;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.imstier.common.data.Memo;
import org.imstier.common.data.Octets;
import org.jspecify.annotations.Nullable;

/**
 * Splits a message into its lines, and checks those that a proxy must read (RFC 3261 16.3, step 1). The others stay
 * text, so they can neither fail to parse nor be altered.
 */
public final class MessageParser {
    public static final int MAX_LENGTH = 65_535;

    private static final String VERSION = "SIP/2.0";
    private static final Pattern ANY_VERSION = Pattern.compile("(?i:SIP)/[0-9]+\\.[0-9]+");
    private static final Pattern STATUS_LINE =
            Pattern.compile("(?s)(?i:SIP)/2\\.0[ \\t]+([1-6][0-9]{2})(?:[ \\t](.*))?");

    private static final Memo<Optional<SipResponse>> STATUS_LINES = new Memo<>(MessageParser::readStatusLine);
    private static final String MALFORMED_START = "the first line is malformed";
    private static final int MAX_HOPS = 255;
    private static final int MAX_CONTENT_LENGTH = 999_999_999;

    private final SipMessage message;
    /** The first fault found. Reading goes on, since the response to a faulty request needs its headers. */
    private @Nullable String fault;

    private Status status = Status.BAD_REQUEST;

    /** @param head the start line and the headers */
    public MessageParser(byte[] head) {
        this(new String(head, ISO_8859_1));
    }

    private MessageParser(String head) {
        HeadLines lines = new HeadLines(head);
        String startLine = lines.advance() ? lines.line() : "";
        List<Header> headers = new ArrayList<>(16);
        while (lines.advance()) {
            Header header = lines.header();
            if (header != null) {
                headers.add(header);
            } else {
                note("a header line has no name");
            }
        }
        message = readStartLine(startLine, new Headers(headers));
    }

    /** Reads a datagram. Its Content-Length may be left out, and octets beyond it are discarded (RFC 3261 18.3). */
    public static SipMessage parse(byte[] datagram) {
        int start = 0;
        while (start < datagram.length && (datagram[start] == '\r' || datagram[start] == '\n')) {
            start++;
        }
        String text = new String(datagram, start, datagram.length - start, ISO_8859_1);
        int found = endOfHead(text);
        int end = found < 0 ? datagram.length : start + found;
        MessageParser parser = new MessageParser(text.substring(0, end - start));
        int length = parser.contentLength().orElse(datagram.length - end);
        if (length > datagram.length - end) {
            throw parser.malformed(Status.BAD_REQUEST, "the body is shorter than Content-Length");
        }
        return parser.complete(
                length == 0 ? Octets.EMPTY : Octets.owning(Arrays.copyOfRange(datagram, end, end + length)));
    }

    /** The index after the first empty line of what remains in the buffer, or -1. Lines may end in a bare LF. */
    public static int endOfHead(ByteBuffer octets) {
        int lineStart = -1;
        for (int at = octets.position(); at < octets.limit(); at++) {
            if (octets.get(at) == '\n') {
                if (at == lineStart || (lineStart >= 0 && at == lineStart + 1 && octets.get(lineStart) == '\r')) {
                    return at + 1;
                }
                lineStart = at + 1;
            }
        }
        return -1;
    }

    /** Like {@link #endOfHead(ByteBuffer)}, but with the JDK's search, which takes many octets at a time. */
    private static int endOfHead(String text) {
        for (int at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) {
            int next = text.startsWith("\r", at + 1) ? at + 2 : at + 1;
            if (text.startsWith("\n", next)) {
                return next + 1;
            }
        }
        return -1;
    }

    public Headers headers() {
        return message.headers();
    }

    /** @throws MalformedMessageException if it cannot be told where the message ends */
    public OptionalInt contentLength() {
        List<String> lines = message.headers().lines("Content-Length");
        if (lines.isEmpty()) {
            return OptionalInt.empty();
        }
        String first = lines.get(0);
        long length = Syntax.number(first, 0, first.length(), MAX_CONTENT_LENGTH);
        if (length == Syntax.NO_NUMBER || Collections.frequency(lines, first) < lines.size()) {
            throw malformed(Status.BAD_REQUEST, "the Content-Length header is malformed");
        }
        return OptionalInt.of((int) length);
    }

    public MalformedMessageException tooLarge() {
        return malformed(Status.MESSAGE_TOO_LARGE, "a message has at most " + MAX_LENGTH + " octets");
    }

    /** @throws MalformedMessageException with the first fault of the message */
    public SipMessage complete(byte[] body) {
        return complete(Octets.copyOf(body));
    }

    private SipMessage complete(Octets body) {
        Headers headers = message.headers();
        if (Via.topOf(headers).isEmpty()) {
            note("there is no Via to answer to");
        }
        requireOne("From", line -> line.asAddress() != null);
        requireOne("To", line -> line.asAddress() != null);
        requireOne("Call-ID", line -> !line.value().isEmpty());
        requireOne("CSeq", line -> line.asCSeq() != null);
        if (message instanceof SipRequest request && fault == null) {
            check(request);
        }
        if (fault != null) {
            throw malformed(status, fault);
        }
        return message instanceof SipResponse response
                ? new SipResponse(response.status(), response.reason(), headers, body)
                : ((SipRequest) message).withBody(body);
    }

    private void check(SipRequest request) {
        if (!request.is(request.cseq().method())) {
            note("the method of CSeq is not the request's");
        }
        if (request.headers().has("Max-Forwards")) {
            requireOne(
                    "Max-Forwards",
                    line -> Syntax.number(line.value(), 0, line.value().length(), MAX_HOPS) != Syntax.NO_NUMBER);
        }
        for (String route : request.headers().values("Route")) {
            if (NameAddress.tryParse(route).isEmpty()) {
                note("the Route header is malformed");
            }
        }
    }

    private SipMessage readStartLine(String line, Headers headers) {
        // A broken response must not be taken for a request, and answered.
        return line.startsWith("SIP/") || line.regionMatches(true, 0, "SIP/", 0, 4)
                ? readResponse(line, headers)
                : readRequest(line, headers);
    }

    private SipResponse readResponse(String line, Headers headers) {
        SipResponse bare = STATUS_LINES.apply(line).orElse(null);
        if (bare == null) {
            fault = MALFORMED_START;
            return new SipResponse(0, "", headers, Octets.EMPTY);
        }
        return new SipResponse(bare.status(), bare.reason(), headers, Octets.EMPTY);
    }

    private SipRequest readRequest(String line, Headers headers) {
        int endOfMethod = Syntax.endOfWord(line, 0);
        int endOfUri = Syntax.endOfWord(line, Syntax.skipBlanks(line, endOfMethod));
        String method = line.substring(0, endOfMethod);
        String uri = Syntax.trimmed(line, endOfMethod, endOfUri);
        String version = Syntax.trimmed(line, endOfUri, line.length());
        boolean isOurs = Ascii.equalsIgnoreCase(version, VERSION);
        if (Syntax.isToken(method)
                && NameAddress.isUri(uri)
                && (isOurs || ANY_VERSION.matcher(version).matches())) {
            if (!isOurs) {
                fault = "only SIP/2.0 is spoken here";
                status = Status.VERSION_NOT_SUPPORTED;
            }
            return new SipRequest(method, uri, headers, Octets.EMPTY);
        }
        fault = MALFORMED_START;
        return new SipRequest(line.substring(0, Math.max(0, line.indexOf(' '))), "", headers, Octets.EMPTY);
    }

    private static Optional<SipResponse> readStatusLine(String line) {
        Matcher status = STATUS_LINE.matcher(line);
        return status.matches()
                ? Optional.of(new SipResponse(
                        Integer.parseInt(status.group(1)),
                        Strings.nullToEmpty(status.group(2)),
                        Headers.NONE,
                        Octets.EMPTY))
                : Optional.empty();
    }

    private void requireOne(String name, Predicate<Header> isValid) {
        Headers headers = message.headers();
        int index = headers.indexOf(name, 0);
        if (index < 0 || headers.indexOf(name, index + 1) >= 0) {
            note("the " + name + " header is " + (index < 0 ? "missing" : "repeated"));
        } else if (!isValid.test(headers.get(index))) {
            note("the " + name + " header is malformed");
        }
    }

    private void note(String found) {
        fault = requireNonNullElse(fault, found);
    }

    private MalformedMessageException malformed(Status answer, String found) {
        return new MalformedMessageException(answer, found, message instanceof SipRequest request ? request : null);
    }
}
