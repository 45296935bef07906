package org.imstier.sip.message;

import com.google.common.base.Ascii;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Makes the names of headers cheap to compare, since a proxy looks for dozens in each message. */
final class HeaderNames {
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

    private static final List<String> USUAL = List.of(
            "Via",
            "From",
            "To",
            "Call-ID",
            "CSeq",
            "Contact",
            "Content-Length",
            "Content-Type",
            "Max-Forwards",
            "Route",
            "Record-Route");

    private HeaderNames() {}

    static String inFull(String name) {
        return name.length() == 1 ? COMPACT.getOrDefault(Ascii.toLowerCase(name), name) : name;
    }

    /** One bit of 64, which is the same for a full name in any case. Names with different bits are different. */
    static long bitOf(String fullName) {
        int length = fullName.length();
        return length == 0
                ? 1
                : 1L << (5 * length + 3 * (fullName.charAt(0) & 31) + (fullName.charAt(length - 1) & 31));
    }

    /** The name in a part of a text, or null if it is no token. A usual one is the constant, and so is not copied. */
    static @Nullable String read(String text, int start, int end) {
        for (int i = 0; i < USUAL.size(); i++) {
            String usual = USUAL.get(i);
            if (usual.length() == end - start && text.startsWith(usual, start)) {
                return usual;
            }
        }
        String name = Syntax.trimmed(text, start, end);
        return Syntax.isToken(name) ? name : null;
    }
}
