package org.imstier.sip.message;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.Locale;
import java.util.Map;
import org.imstier.common.data.Text;

/**
 * One header line. Its value has a character for each octet, so it leaves as it came whatever its encoding.
 *
 * @param name as it was written, which may be the compact form
 */
public record Header(String name, String value) {
    /** RFC 3261 7.3.3, and the later entries of the IANA registry that we read. */
    private static final Map<String, String> COMPACT = Map.ofEntries(
            Map.entry("c", "Content-Type"),
            Map.entry("e", "Content-Encoding"),
            Map.entry("f", "From"),
            Map.entry("i", "Call-ID"),
            Map.entry("k", "Supported"),
            Map.entry("l", "Content-Length"),
            Map.entry("m", "Contact"),
            Map.entry("o", "Event"),
            Map.entry("t", "To"),
            Map.entry("v", "Via"),
            Map.entry("x", "Session-Expires"));

    public Header {
        checkArgument(value.indexOf('\r') < 0 && value.indexOf('\n') < 0, "a header value is one line");
    }

    /** A miscellaneous warning (RFC 3261 20.43). */
    public static Header warning(String agent, String text) {
        return new Header("Warning", "399 " + agent + " " + Parameters.quote(Text.printable(text)));
    }

    /** Why a request is sent (RFC 3326). */
    public static Header reason(Status cause, String text) {
        return new Header("Reason", "SIP;cause=" + cause.code() + ";text=" + Parameters.quote(Text.printable(text)));
    }

    public boolean is(String fullName) {
        String own = name.length() == 1 ? COMPACT.getOrDefault(name.toLowerCase(Locale.ROOT), name) : name;
        return own.length() == fullName.length() && (own.equals(fullName) || own.equalsIgnoreCase(fullName));
    }
}
