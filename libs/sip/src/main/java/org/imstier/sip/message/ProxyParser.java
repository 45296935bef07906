package org.imstier.sip.message;

import static java.util.Objects.requireNonNullElse;

import gov.nist.javax.sip.address.GenericURI;
import gov.nist.javax.sip.header.RequestLine;
import gov.nist.javax.sip.message.SIPMessage;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.parser.ParseExceptionListener;
import gov.nist.javax.sip.parser.StringMsgParser;
import java.text.ParseException;
import java.util.Arrays;
import java.util.Optional;
import javax.sip.message.Request;
import org.imstier.common.concurrent.Futures;
import org.jspecify.annotations.Nullable;

/**
 * JAIN-SIP's parser, changed in two ways. Headers that a proxy does not read stay text, so they can neither fail to parse
 * nor be altered. A malformed request is repaired just enough to be answered, and is marked with its fault, where
 * JAIN-SIP would drop the request or the faulty header in silence.
 *
 * <p>One instance serves one thread.
 */
public final class ProxyParser extends StringMsgParser {
    private static final String PLACEHOLDER_URI = "sip:invalid@invalid";

    private @Nullable String fault;
    private boolean hasContentLength;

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

    /** @return null for a keep-alive */
    @Override
    public @Nullable SIPMessage parseSIPMessage(
            byte[] octets, boolean readBody, boolean strict, @Nullable ParseExceptionListener unused)
            throws ParseException {
        fault = null;
        hasContentLength = false;
        SIPMessage message = super.parseSIPMessage(octets, false, strict, null);
        if (message == null) {
            return null;
        }
        if (readBody) {
            readBody(message, octets);
        }
        if (message.getTopmostVia() == null) {
            throw new ParseException("there is no Via to answer to", 0);
        }
        if (message instanceof SIPRequest request) {
            complete(request);
        } else if (fault != null) {
            throw new ParseException(fault, 0);
        }
        return message;
    }

    @Override
    protected SIPMessage processFirstLine(String line, @Nullable ParseExceptionListener unused, byte[] octets)
            throws ParseException {
        try {
            return super.processFirstLine(line, null, octets);
        } catch (ParseException | RuntimeException e) {
            if (line.startsWith("SIP/")) {
                throw new ParseException("the status line is malformed", 0);
            }
            note("the request line is malformed");
            SIPRequest request = new SIPRequest();
            request.setRequestLine(new RequestLine(new GenericURI(PLACEHOLDER_URI), Request.OPTIONS));
            return request;
        }
    }

    @Override
    protected void processHeader(
            String line, SIPMessage message, @Nullable ParseExceptionListener unused, byte[] octets) {
        int colon = line.indexOf(':');
        if (colon <= 0) {
            note("a header line has no name");
            return;
        }
        String name = line.substring(0, colon).strip();
        try {
            Headers.append(message, name, line.substring(colon + 1).strip());
            hasContentLength |= name.equalsIgnoreCase("Content-Length") || name.equalsIgnoreCase("l");
        } catch (IllegalArgumentException e) {
            note(Futures.describe(e));
        }
    }

    /** RFC 3261 18.3: in a datagram the length may be left out, and octets beyond it are discarded. */
    private void readBody(SIPMessage message, byte[] datagram) {
        int start = Math.min(message.getSize(), datagram.length);
        int available = datagram.length - start;
        int length = hasContentLength ? message.getContentLength().getContentLength() : available;
        if (length > available) {
            note("the body is shorter than Content-Length");
        } else if (length > 0) {
            message.setMessageContent(Arrays.copyOfRange(datagram, start, start + length));
        }
    }

    private void complete(SIPRequest request) {
        require(request, "From", "<" + PLACEHOLDER_URI + ">");
        require(request, "To", "<" + PLACEHOLDER_URI + ">");
        require(request, "Call-ID", "invalid");
        require(request, "CSeq", "0 " + request.getMethod());
        if (!request.getMethod().equals(request.getCSeq().getMethod())) {
            note("the method of CSeq is not the request's");
            request.getRequestLine().setMethod(request.getCSeq().getMethod());
        }
        if (request.getMaxForwards() == null) {
            Headers.append(request, "Max-Forwards", "70"); // RFC 3261 16.6, step 3
        }
        try {
            request.checkHeaders();
        } catch (ParseException e) {
            note(Futures.describe(e));
        }
        if (fault != null) {
            request.setApplicationData(new Fault(fault));
        }
    }

    private void require(SIPRequest request, String name, String placeholder) {
        if (request.getHeader(name) == null) {
            note("the " + name + " header is missing");
            Headers.append(request, name, placeholder);
        }
    }

    private void note(String description) {
        fault = requireNonNullElse(fault, description);
    }
}
