package org.imstier.sip.message;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The number and the method of a request (RFC 3261 20.16). */
public record CSeq(long number, String method) {
    private static final Pattern FORM = Pattern.compile("0*([0-9]{1,10})[ \\t]+(\\S+)");

    static Optional<CSeq> tryParse(String value) {
        Matcher parts = FORM.matcher(value);
        return parts.matches()
                ? Optional.of(new CSeq(Long.parseLong(parts.group(1)), parts.group(2)))
                : Optional.empty();
    }

    @Override
    public String toString() {
        return number + " " + method;
    }
}
