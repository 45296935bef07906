package org.imstier.sip.message;

import com.google.common.base.CharMatcher;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.imstier.common.net.IpAddress;

/** The lexical rules of RFC 3261 25.1 that several headers share. */
final class Syntax {
    static final CharMatcher BLANK = CharMatcher.anyOf(" \t");
    static final CharMatcher TOKEN = CharMatcher.inRange('a', 'z')
            .or(CharMatcher.inRange('A', 'Z'))
            .or(CharMatcher.inRange('0', '9'))
            .or(CharMatcher.anyOf("-.!%*_+`'~"))
            .precomputed();

    private Syntax() {}

    static boolean isToken(String text) {
        return !text.isEmpty() && TOKEN.matchesAllOf(text);
    }

    static boolean isPort(int port) {
        return port > 0 && port <= 65_535;
    }

    /** One text for each host: an IPv6 address is the same in brackets, bare, or in capitals. */
    static String canonicalHost(String host) {
        return IpAddress.tryParse(host).map(IpAddress::toString).orElse(host.toLowerCase(Locale.ROOT));
    }

    static String uriHost(String canonicalHost) {
        return canonicalHost.contains(":") ? "[" + canonicalHost + "]" : canonicalHost;
    }

    /** Splits at each separator that is outside quotes and angle brackets, and leaves out what is empty. */
    static List<String> split(String text, char separator) {
        List<String> parts = new ArrayList<>();
        int start = 0;
        while (start < text.length()) {
            int found = indexOf(text, separator, start);
            int end = found < 0 ? text.length() : found;
            String part = BLANK.trimFrom(text.substring(start, end));
            if (!part.isEmpty()) {
                parts.add(part);
            }
            start = end + 1;
        }
        return parts;
    }

    /** The first {@code wanted} from {@code start} on that is outside quotes and angle brackets, or -1. */
    static int indexOf(String text, char wanted, int start) {
        int at = start;
        while (at >= 0 && at < text.length()) {
            char c = text.charAt(at);
            if (c == wanted) {
                return at;
            }
            at = switch (c) {
                case '"' -> endOfQuotes(text, at);
                case '<' -> text.indexOf('>', at);
                default -> at + 1;
            };
        }
        return -1;
    }

    static String unquote(String text) {
        boolean quoted = text.length() >= 2 && text.startsWith("\"") && text.endsWith("\"");
        return quoted ? text.substring(1, text.length() - 1).replaceAll("(?s)\\\\(.)", "$1") : text;
    }

    private static int endOfQuotes(String text, int start) {
        int at = start + 1;
        while (at < text.length() && text.charAt(at) != '"') {
            at += text.charAt(at) == '\\' ? 2 : 1;
        }
        return at + 1;
    }
}
