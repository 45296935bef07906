package org.imstier.sip.message;

import com.google.common.base.CharMatcher;
import java.util.Optional;
import org.imstier.common.data.Memo;
import org.imstier.common.id.PublicIdentity;

/** A value of From, To, Contact or Route: the URI as it was written, and the header's parameters (RFC 3261 20.10). */
public record NameAddress(String uri, Parameters parameters) {
    private static final CharMatcher LETTER = CharMatcher.inRange('a', 'z').or(CharMatcher.inRange('A', 'Z'));
    private static final CharMatcher SCHEME =
            LETTER.or(CharMatcher.anyOf("0123456789+.-")).precomputed();
    private static final CharMatcher NOT_IN_URI =
            CharMatcher.inRange('\0', ' ').or(CharMatcher.anyOf("<>")).precomputed();

    /** From and To are read several times in each message of a dialog. */
    private static final Memo<Optional<NameAddress>> VALUES = Memo.brief(NameAddress::parse);

    public static Optional<NameAddress> tryParse(String value) {
        return VALUES.apply(value);
    }

    private static Optional<NameAddress> parse(String value) {
        int open = Syntax.indexOf(value, '<', 0);
        int semicolon = Syntax.indexOf(value, ';', 0);
        int end = open >= 0 ? value.indexOf('>', open) : semicolon >= 0 ? semicolon : value.length();
        if (end < 0) {
            return Optional.empty();
        }
        String uri = Syntax.BLANK.trimFrom(value.substring(open + 1, end));
        return isUri(uri)
                ? Optional.of(new NameAddress(uri, Parameters.parse(value.substring(open >= 0 ? end + 1 : end))))
                : Optional.empty();
    }

    static boolean isUri(String text) {
        int colon = text.indexOf(':');
        return colon > 0
                && colon < text.length() - 1
                && LETTER.matches(text.charAt(0))
                && SCHEME.matchesAllOf(text.substring(0, colon))
                && NOT_IN_URI.matchesNoneOf(text);
    }

    public Optional<String> tag() {
        return parameters.get("tag");
    }

    public Optional<SipUri> sipUri() {
        return SipUri.tryParse(uri);
    }

    public Optional<PublicIdentity> identity() {
        return PublicIdentity.tryParse(uri);
    }
}
