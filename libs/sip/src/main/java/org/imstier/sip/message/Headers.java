package org.imstier.sip.message;

import static com.google.common.base.Preconditions.checkArgument;

import gov.nist.javax.sip.header.ExtensionHeaderImpl;
import gov.nist.javax.sip.header.SIPHeader;
import gov.nist.javax.sip.message.SIPDuplicateHeaderException;
import gov.nist.javax.sip.message.SIPMessage;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.parser.StringMsgParser;
import java.text.ParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import javax.sip.address.SipURI;
import javax.sip.header.RouteHeader;
import org.imstier.common.data.Lists;
import org.imstier.common.data.Text;

/** Reads and writes headers as text, whether or not JAIN-SIP has a class for them. */
public final class Headers {
    /** What routing and JAIN-SIP's transaction layer read, with the compact forms. */
    private static final Set<String> STRUCTURED = Set.of(
            "via",
            "v",
            "from",
            "f",
            "to",
            "t",
            "call-id",
            "i",
            "cseq",
            "max-forwards",
            "route",
            "record-route",
            "contact",
            "m",
            "content-length",
            "l",
            "content-type",
            "c",
            "expires",
            "event",
            "o",
            "subscription-state");

    private Headers() {}

    /** The value of each line of that name, in order. */
    public static List<String> lines(SIPMessage message, String name) {
        List<String> lines = new ArrayList<>();
        message.getHeaders(name).forEachRemaining(header -> lines.add(header.getHeaderValue()));
        return lines;
    }

    /** The comma-separated values of all lines of that name, in order. */
    public static List<String> values(SIPMessage message, String name) {
        return lines(message, name).stream()
                .flatMap(line -> split(line).stream())
                .toList();
    }

    public static void set(SIPMessage message, String name, List<String> lines) {
        message.removeHeader(name);
        lines.forEach(line -> append(message, name, line));
    }

    public static void append(SIPMessage message, String name, String value) {
        attach(message, name, value, false);
    }

    public static void prepend(SIPMessage message, String name, String value) {
        attach(message, name, value, true);
    }

    private static void attach(SIPMessage message, String name, String value, boolean first) {
        try {
            message.attachHeader(create(name, value), false, first);
        } catch (SIPDuplicateHeaderException e) {
            throw new IllegalArgumentException("the " + name + " header is repeated", e);
        }
    }

    /** Adds a miscellaneous warning (RFC 3261 20.43). */
    public static void warn(SIPMessage message, String agent, String text) {
        String quoted = Text.printable(text).replace("\\", "\\\\").replace("\"", "\\\"");
        append(message, "Warning", "399 " + agent + " \"" + quoted + "\"");
    }

    /** The URI of a name-addr or an addr-spec. */
    public static String uriOf(String address) {
        int start = address.indexOf('<', address.startsWith("\"") ? endOfQuotes(address, 0) : 0);
        int end = start < 0 ? -1 : address.indexOf('>', start);
        return end < 0 ? address.strip() : address.substring(start + 1, end).strip();
    }

    public static Optional<SipURI> topRoute(SIPRequest request) {
        return request.getHeader(RouteHeader.NAME) instanceof RouteHeader route
                        && route.getAddress().getURI() instanceof SipURI uri
                ? Optional.of(uri)
                : Optional.empty();
    }

    /** Empty unless the text is a SIP URI. */
    public static Optional<SipURI> sipUri(String text) {
        try {
            return Optional.of(new StringMsgParser().parseSIPUrl(text));
        } catch (ParseException | RuntimeException e) {
            return Optional.empty();
        }
    }

    private static boolean isStructured(String name) {
        return STRUCTURED.contains(name.toLowerCase(Locale.ROOT));
    }

    /** @throws IllegalArgumentException if the header is one that we read, and is malformed */
    private static SIPHeader create(String name, String value) {
        checkArgument(value.indexOf('\r') < 0 && value.indexOf('\n') < 0, "a header value is one line");
        if (!isStructured(name)) {
            ExtensionHeaderImpl opaque = new ExtensionHeaderImpl(name);
            opaque.setValue(value);
            return opaque;
        }
        try {
            return StringMsgParser.parseSIPHeader(name + ": " + value);
        } catch (ParseException | RuntimeException e) {
            throw new IllegalArgumentException("the " + name + " header is malformed", e);
        }
    }

    /** Splits at the commas that are outside quotes and angle brackets. */
    public static List<String> split(String line) {
        List<String> values = new ArrayList<>();
        boolean inBrackets = false;
        int start = 0;
        int at = 0;
        while (at < line.length()) {
            char c = line.charAt(at);
            if (c == '<' || c == '>') {
                inBrackets = c == '<';
            } else if (c == ',' && !inBrackets) {
                values.add(line.substring(start, at).strip());
                start = at + 1;
            }
            at = c == '"' ? endOfQuotes(line, at) : at + 1;
        }
        values.add(line.substring(start).strip());
        return Lists.without(values, String::isEmpty);
    }

    /** The index after the quoted string that opens at {@code start}. */
    private static int endOfQuotes(String text, int start) {
        int at = start + 1;
        while (at < text.length() && text.charAt(at) != '"') {
            at += text.charAt(at) == '\\' ? 2 : 1;
        }
        return Math.min(at + 1, text.length());
    }
}
