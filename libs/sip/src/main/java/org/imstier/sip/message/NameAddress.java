package org.imstier.sip.message;

import com.google.common.base.Ascii;
import java.util.Optional;
import org.imstier.common.data.Memo;
import org.imstier.common.id.PublicIdentity;

/** A value of From, To, Contact or Route: the URI as it was written, and the header's parameters (RFC 3261 20.10). */
public record NameAddress(String uri, Parameters parameters) {
    /** From, To and Route are the same in the messages of a transaction, which mostly follow each other closely. */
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
        String uri = Syntax.trimmed(value, open + 1, end);
        return isUri(uri)
                ? Optional.of(new NameAddress(uri, Parameters.parse(value.substring(open >= 0 ? end + 1 : end))))
                : Optional.empty();
    }

    static boolean isUri(String text) {
        int colon = text.indexOf(':');
        if (colon < 1 || colon == text.length() - 1) {
            return false;
        }
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (i < colon ? !isOfScheme(c, i) : c <= ' ' || c == '<' || c == '>') {
                return false;
            }
        }
        return true;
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

    private static boolean isOfScheme(char c, int position) {
        return Ascii.isLowerCase(c) || Ascii.isUpperCase(c) || (position > 0 && "0123456789+.-".indexOf(c) >= 0);
    }
}
