package org.imstier.sip.message;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNullElse;

import com.google.common.base.Strings;
import com.google.common.collect.Iterables;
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

    private static final Pattern REQUEST_LINE =
            Pattern.compile("(\\S+)[ \\t]+(\\S+)[ \\t]+(?i:SIP)/([0-9]+\\.[0-9]+)[ \\t]*");
    private static final Pattern STATUS_LINE =
            Pattern.compile("(?s)(?i:SIP)/2\\.0[ \\t]+([1-6][0-9]{2})(?:[ \\t](.*))?");
    private static final Pattern NUMBER = Pattern.compile("0*[0-9]{1,9}");
    private static final Memo<Optional<SipResponse>> STATUS_LINES = new Memo<>(MessageParser::readStatusLine);
    private static final String MALFORMED_START = "the first line is malformed";
    private static final int MAX_HOPS = 255;

    private final SipMessage message;
    /** The first fault found. Reading goes on, since the response to a faulty request needs its headers. */
    private @Nullable String fault;

    private Status status = Status.BAD_REQUEST;

    /** @param head the start line and the headers */
    public MessageParser(byte[] head) {
        List<String> lines = unfolded(new String(head, ISO_8859_1));
        List<Header> headers = new ArrayList<>();
        for (String line : Iterables.skip(lines, 1)) {
            int colon = line.indexOf(':');
            String name = colon < 0 ? "" : Syntax.BLANK.trimFrom(line.substring(0, colon));
            if (Syntax.isToken(name)) {
                headers.add(new Header(name, Syntax.BLANK.trimFrom(line.substring(colon + 1))));
            } else {
                note("a header line has no name");
            }
        }
        message = readStartLine(lines.isEmpty() ? "" : lines.get(0), new Headers(headers));
    }

    /** Reads a datagram. Its Content-Length may be left out, and octets beyond it are discarded (RFC 3261 18.3). */
    public static SipMessage parse(byte[] datagram) {
        int start = 0;
        while (start < datagram.length && (datagram[start] == '\r' || datagram[start] == '\n')) {
            start++;
        }
        int found = endOfHead(ByteBuffer.wrap(datagram, start, datagram.length - start));
        int end = found < 0 ? datagram.length : found;
        MessageParser parser = new MessageParser(Arrays.copyOfRange(datagram, start, end));
        int length = parser.contentLength().orElse(datagram.length - end);
        if (length > datagram.length - end) {
            throw parser.malformed(Status.BAD_REQUEST, "the body is shorter than Content-Length");
        }
        return parser.complete(Arrays.copyOfRange(datagram, end, end + length));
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

    public Headers headers() {
        return message.headers();
    }

    /** @throws MalformedMessageException if it cannot be told where the message ends */
    public OptionalInt contentLength() {
        List<String> lines = message.headers().lines("Content-Length");
        if (lines.isEmpty()) {
            return OptionalInt.empty();
        }
        if (Collections.frequency(lines, lines.get(0)) < lines.size()
                || !NUMBER.matcher(lines.get(0)).matches()) {
            throw malformed(Status.BAD_REQUEST, "the Content-Length header is malformed");
        }
        return OptionalInt.of(Integer.parseInt(lines.get(0)));
    }

    public MalformedMessageException tooLarge() {
        return malformed(Status.MESSAGE_TOO_LARGE, "a message has at most " + MAX_LENGTH + " octets");
    }

    /** @throws MalformedMessageException with the first fault of the message */
    public SipMessage complete(byte[] body) {
        Headers headers = message.headers();
        if (Via.topOf(headers).isEmpty()) {
            note("there is no Via to answer to");
        }
        requireOne("From", value -> NameAddress.tryParse(value).isPresent());
        requireOne("To", value -> NameAddress.tryParse(value).isPresent());
        requireOne("Call-ID", value -> !value.isEmpty());
        requireOne("CSeq", value -> CSeq.tryParse(value).isPresent());
        if (message instanceof SipRequest request && fault == null) {
            check(request);
        }
        if (fault != null) {
            throw malformed(status, fault);
        }
        return message instanceof SipResponse response
                ? new SipResponse(response.status(), response.reason(), headers, Octets.copyOf(body))
                : ((SipRequest) message).withBody(Octets.copyOf(body));
    }

    private void check(SipRequest request) {
        if (!request.is(request.cseq().method())) {
            note("the method of CSeq is not the request's");
        }
        if (request.headers().has("Max-Forwards")) {
            requireOne("Max-Forwards", value -> NUMBER.matcher(value).matches() && Integer.parseInt(value) <= MAX_HOPS);
        }
        if (request.headers().values("Route").stream()
                .anyMatch(route -> NameAddress.tryParse(route).isEmpty())) {
            note("the Route header is malformed");
        }
    }

    private SipMessage readStartLine(String line, Headers headers) {
        // A broken response must not be taken for a request, and answered.
        if (line.regionMatches(true, 0, "SIP/", 0, 4)) {
            Optional<SipResponse> response = STATUS_LINES.apply(line);
            if (response.isEmpty()) {
                fault = MALFORMED_START;
            }
            return response.orElse(new SipResponse(0, "", Headers.NONE, Octets.EMPTY))
                    .mapHeaders(none -> headers);
        }
        Matcher request = REQUEST_LINE.matcher(line);
        if (request.matches() && Syntax.isToken(request.group(1)) && NameAddress.isUri(request.group(2))) {
            if (!request.group(3).equals("2.0")) {
                fault = "only SIP/2.0 is spoken here";
                status = Status.VERSION_NOT_SUPPORTED;
            }
            return new SipRequest(request.group(1), request.group(2), headers, Octets.EMPTY);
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

    private void requireOne(String name, Predicate<String> isValid) {
        List<String> lines = message.headers().lines(name);
        if (lines.size() != 1) {
            note("the " + name + " header is " + (lines.isEmpty() ? "missing" : "repeated"));
        } else if (!isValid.test(lines.get(0))) {
            note("the " + name + " header is malformed");
        }
    }

    private void note(String found) {
        fault = requireNonNullElse(fault, found);
    }

    private MalformedMessageException malformed(Status answer, String found) {
        return new MalformedMessageException(answer, found, message instanceof SipRequest request ? request : null);
    }

    /** A line that begins with a blank continues the one before it (RFC 3261 7.3.1). */
    private static List<String> unfolded(String head) {
        List<String> lines = head.lines().filter(line -> !line.isEmpty()).toList();
        List<String> unfolded = new ArrayList<>(lines.size());
        int first = 0;
        for (int next = 1; next <= lines.size(); next++) {
            if (next == lines.size() || !Syntax.BLANK.matches(lines.get(next).charAt(0))) {
                unfolded.add(next == first + 1 ? lines.get(first) : joined(lines.subList(first, next)));
                first = next;
            }
        }
        return unfolded;
    }

    private static String joined(List<String> folded) {
        StringBuilder line = new StringBuilder(folded.get(0));
        Iterables.skip(folded, 1).forEach(more -> line.append(' ').append(Syntax.BLANK.trimLeadingFrom(more)));
        return line.toString();
    }
}
