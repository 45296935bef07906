package org.imstier.pcscf.emergency;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import java.util.List;

/** A number that is dialled for an emergency service. */
public record EmergencyNumber(String digits, EmergencyService service) {
    private static final CharMatcher VISUAL_SEPARATORS = CharMatcher.anyOf("-.() ");

    public EmergencyNumber {
        checkArgument(
                digits.matches("\\+?[0-9*#]{2,20}"),
                "'%s' is not an emergency number of 2 to 20 digits; in YAML, quote one that begins with 0",
                digits);
    }

    /** Reads {@code 112} or {@code 110=sos.police}. */
    public static EmergencyNumber of(String text) {
        List<String> parts = Splitter.on('=').limit(2).trimResults().splitToList(text);
        return new EmergencyNumber(
                VISUAL_SEPARATORS.removeFrom(parts.get(0)),
                parts.size() == 1
                        ? EmergencyService.ANY
                        : new EmergencyService(Ascii.toLowerCase(parts.get(1)).replaceFirst("^urn:service:", "")));
    }

    /** YAML gives a number where it is not quoted. */
    public static EmergencyNumber of(Integer number) {
        return of(number.toString());
    }

    /** What a {@code tel:} or {@code sip:} URI dials, without its context and its separators (RFC 3966 5.1.1). */
    static String dialledBy(String uri) {
        String rest = uri.substring(uri.indexOf(':') + 1);
        int end = CharMatcher.anyOf("@;").indexIn(rest);
        return VISUAL_SEPARATORS
                .removeFrom(end < 0 ? rest : rest.substring(0, end))
                .replaceAll("(?i)%2B", "+")
                .replace("%23", "#");
    }
}
