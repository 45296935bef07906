package org.imstier.sip.message;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.imstier.common.data.Memo;

/** The number and the method of a request (RFC 3261 20.16). */
public record CSeq(long number, String method) {
    private static final Pattern FORM = Pattern.compile("0*([0-9]{1,10})[ \\t]+(\\S+)");

    private static final Memo<Optional<CSeq>> VALUES = new Memo<>(CSeq::parse);

    static Optional<CSeq> tryParse(String value) {
        return VALUES.apply(value);
    }

    private static Optional<CSeq> parse(String value) {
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
