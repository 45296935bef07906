package org.imstier.sip.message;

import java.util.Optional;
import java.util.regex.Pattern;
import org.imstier.common.data.Memo;
import org.imstier.common.id.PublicIdentity;

/** A value of From, To, Contact or Route: the URI as it was written, and the header's parameters (RFC 3261 20.10). */
public record NameAddress(String uri, Parameters parameters) {
    private static final Pattern URI_FORM = Pattern.compile("[A-Za-z][A-Za-z0-9+.-]*:[^\\x00-\\x20<>]+");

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
        return URI_FORM.matcher(text).matches();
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
