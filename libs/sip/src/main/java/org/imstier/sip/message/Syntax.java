package org.imstier.sip.message;

import com.google.common.base.CharMatcher;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.imstier.common.data.Memo;
import org.imstier.common.net.IpAddress;

/** The lexical rules of RFC 3261 25.1 that several headers share. */
final class Syntax {
    static final CharMatcher BLANK = CharMatcher.anyOf(" \t");
    static final int NO_NUMBER = -1;

    private static final CharMatcher TOKEN = CharMatcher.inRange('a', 'z')
            .or(CharMatcher.inRange('A', 'Z'))
            .or(CharMatcher.inRange('0', '9'))
            .or(CharMatcher.anyOf("-.!%*_+`'~"))
            .precomputed();
    private static final Memo<String> HOSTS = new Memo<>(
            host -> IpAddress.tryParse(host).map(IpAddress::toString).orElseGet(() -> host.toLowerCase(Locale.ROOT)));

    private Syntax() {}

    static boolean isToken(String text) {
        return !text.isEmpty() && TOKEN.matchesAllOf(text);
    }

    static boolean isBlank(char c) {
        return c == ' ' || c == '\t';
    }

    /** The index of the first character from {@code start} on that is no blank, or the length. */
    static int skipBlanks(String text, int start) {
        int at = start;
        while (at < text.length() && isBlank(text.charAt(at))) {
            at++;
        }
        return at;
    }

    /** The index of the first blank from {@code start} on, or the length. */
    static int endOfWord(String text, int start) {
        int at = start;
        while (at < text.length() && !isBlank(text.charAt(at))) {
            at++;
        }
        return at;
    }

    /** A part of a text, without the blanks at its ends. */
    static String trimmed(String text, int start, int end) {
        int first = Math.min(skipBlanks(text, start), end);
        int last = end;
        while (last > first && isBlank(text.charAt(last - 1))) {
            last--;
        }
        return text.substring(first, last);
    }

    /** Whether a line has more than commas and blanks. */
    static boolean hasValue(String line) {
        for (int i = 0; i < line.length(); i++) {
            if (line.charAt(i) != ',' && !isBlank(line.charAt(i))) {
                return true;
            }
        }
        return false;
    }

    /** The decimal number that is a part of a text, or {@link #NO_NUMBER} if there is none of at most {@code max}. */
    static long number(String text, int start, int end, long max) {
        long number = 0;
        for (int i = start; i < end; i++) {
            int digit = text.charAt(i) - '0';
            number = 10 * number + digit;
            if (digit < 0 || digit > 9 || number > max) {
                return NO_NUMBER;
            }
        }
        return start < end ? number : NO_NUMBER;
    }

    static boolean isPort(int port) {
        return port > 0 && port <= 65_535;
    }

    /** One text for each host: an IPv6 address is the same in brackets, bare, or in capitals. */
    static String canonicalHost(String host) {
        return HOSTS.apply(host);
    }

    static String uriHost(String canonicalHost) {
        return canonicalHost.contains(":") ? "[" + canonicalHost + "]" : canonicalHost;
    }

    /** Splits at each separator that is outside quotes and angle brackets, and leaves out what is empty. */
    static List<String> split(String text, char separator) {
        if (text.indexOf(separator) < 0) {
            String only = trimmed(text, 0, text.length());
            return only.isEmpty() ? List.of() : List.of(only);
        }
        List<String> parts = new ArrayList<>(4);
        int start = 0;
        while (start < text.length()) {
            int found = indexOf(text, separator, start);
            int end = found < 0 ? text.length() : found;
            String part = trimmed(text, start, end);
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
