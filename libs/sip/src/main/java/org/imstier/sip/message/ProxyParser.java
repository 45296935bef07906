package org.imstier.sip.message;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.CharMatcher;
import gov.nist.javax.sip.address.GenericURI;
import gov.nist.javax.sip.header.RequestLine;
import gov.nist.javax.sip.message.SIPMessage;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.message.SIPResponse;
import gov.nist.javax.sip.parser.MessageParser;
import gov.nist.javax.sip.parser.ParseExceptionListener;
import gov.nist.javax.sip.parser.RequestLineParser;
import gov.nist.javax.sip.parser.StatusLineParser;
import java.text.ParseException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.sip.message.Request;
import org.imstier.common.concurrent.Futures;
import org.jspecify.annotations.Nullable;

/**
 * Builds JAIN-SIP's messages with its header parsers, and differs from its own message parser in two ways. Headers that
 * a proxy does not read stay text, so they can neither fail to parse nor be altered. A malformed request is repaired
 * just enough to be answered and is marked with its fault, where JAIN-SIP would drop it, or the header, in silence.
 */
public final class ProxyParser implements MessageParser {
    private static final String PLACEHOLDER_URI = "sip:invalid@invalid";
    private static final Pattern END_OF_HEADERS = Pattern.compile("\\r?\\n\\r?\\n");
    private static final Pattern FOLD = Pattern.compile("\\r?\\n[ \\t]+");
    private static final Pattern CONTENT_LENGTH = Pattern.compile("(?i)(content-length|l)[ \\t]*:.*");

    private record Fault(String description) {}

    /** Why a request that this parser let through must get a 400, if it must. */
    public static Optional<String> faultOf(SIPRequest request) {
        return request.getApplicationData() instanceof Fault marked
                ? Optional.of(marked.description())
                : Optional.empty();
    }

    /** Reads a whole datagram, which must hold a message. */
    public static SIPMessage parse(byte[] datagram) throws ParseException {
        SIPMessage message = new ProxyParser().parseSIPMessage(datagram, true, false, null);
        if (message == null) {
            throw new ParseException("the datagram is empty", 0);
        }
        return message;
    }

    /**
     * @param readBody false on a stream, where the caller reads the body
     * @return null for a keep-alive
     */
    @Override
    public @Nullable SIPMessage parseSIPMessage(
            byte[] octets, boolean readBody, boolean strict, @Nullable ParseExceptionListener unused)
            throws ParseException {
        // One character per octet, so that an index into the text is one into the datagram.
        String raw = new String(octets, ISO_8859_1);
        int start = CharMatcher.inRange('\0', ' ').negate().indexIn(raw);
        if (start < 0) {
            return null;
        }
        Matcher blankLine = END_OF_HEADERS.matcher(raw);
        int bodyStart = blankLine.find(start) ? blankLine.end() : octets.length;
        List<String> lines = FOLD.matcher(new String(octets, start, bodyStart - start, UTF_8))
                .replaceAll(" ")
                .stripTrailing()
                .lines()
                .toList();

        List<String> faults = new ArrayList<>();
        SIPMessage message = readStartLine(lines.isEmpty() ? "" : lines.get(0).strip(), faults);
        lines.stream().skip(1).forEach(line -> readHeader(line, message, faults));
        message.setSize(bodyStart);
        if (readBody) {
            boolean hasLength = lines.stream().anyMatch(CONTENT_LENGTH.asMatchPredicate());
            readBody(message, Arrays.copyOfRange(octets, bodyStart, octets.length), hasLength, faults);
        }
        if (message.getTopmostVia() == null) {
            throw new ParseException("there is no Via to answer to", 0);
        }
        if (message instanceof SIPRequest request) {
            complete(request, faults);
            faults.stream().findFirst().map(Fault::new).ifPresent(request::setApplicationData);
        } else if (!faults.isEmpty()) {
            throw new ParseException(faults.get(0), 0);
        }
        return message;
    }

    private static SIPMessage readStartLine(String line, List<String> faults) {
        SIPMessage message = line.startsWith("SIP/") ? new SIPResponse() : new SIPRequest();
        try {
            if (message instanceof SIPResponse response) {
                response.setStatusLine(new StatusLineParser(line + "\n").parse());
            } else {
                ((SIPRequest) message).setRequestLine(new RequestLineParser(line + "\n").parse());
            }
        } catch (ParseException | RuntimeException e) {
            faults.add("the first line is malformed");
            if (message instanceof SIPRequest request) {
                request.setRequestLine(placeholderRequestLine());
            }
        }
        return message;
    }

    private static RequestLine placeholderRequestLine() {
        try {
            return new RequestLine(new GenericURI(PLACEHOLDER_URI), Request.OPTIONS);
        } catch (ParseException e) {
            throw new AssertionError("the placeholder is a URI", e);
        }
    }

    private static void readHeader(String line, SIPMessage message, List<String> faults) {
        int colon = line.indexOf(':');
        if (colon <= 0) {
            faults.add("a header line has no name");
            return;
        }
        try {
            Headers.append(
                    message,
                    line.substring(0, colon).strip(),
                    line.substring(colon + 1).strip());
        } catch (IllegalArgumentException e) {
            faults.add(Futures.describe(e));
        }
    }

    /** RFC 3261 18.3: in a datagram the length may be left out, and octets beyond it are discarded. */
    private static void readBody(SIPMessage message, byte[] rest, boolean hasLength, List<String> faults) {
        int length = hasLength ? message.getContentLength().getContentLength() : rest.length;
        if (length > rest.length) {
            faults.add("the body is shorter than Content-Length");
        } else if (length > 0) {
            message.setMessageContent(Arrays.copyOf(rest, length));
        }
    }

    private static void complete(SIPRequest request, List<String> faults) {
        require(request, "From", "<" + PLACEHOLDER_URI + ">", faults);
        require(request, "To", "<" + PLACEHOLDER_URI + ">", faults);
        require(request, "Call-ID", "invalid", faults);
        require(request, "CSeq", "0 " + request.getMethod(), faults);
        if (!request.getMethod().equals(request.getCSeq().getMethod())) {
            faults.add("the method of CSeq is not the request's");
            request.getRequestLine().setMethod(request.getCSeq().getMethod());
        }
        if (request.getMaxForwards() == null) {
            Headers.append(request, "Max-Forwards", "70"); // RFC 3261 16.6, step 3
        }
        try {
            request.checkHeaders();
        } catch (ParseException e) {
            faults.add(Futures.describe(e));
        }
    }

    private static void require(SIPRequest request, String name, String placeholder, List<String> faults) {
        if (request.getHeader(name) == null) {
            faults.add("the " + name + " header is missing");
            Headers.append(request, name, placeholder);
        }
    }
}
