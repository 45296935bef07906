package org.imstier.common.id;

import static com.google.common.base.Preconditions.checkArgument;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Optional;
import java.util.regex.Pattern;

/** An E.164 number, without its plus sign (TS 23.003 3.3). */
public record Msisdn(@JsonValue String digits) implements SubscriberAlias {
    private static final Pattern FORM = Pattern.compile("[0-9]{1,15}");
    private static final Pattern DECORATION = Pattern.compile("^(?i:tel:)?\\+?|[ ().-]");

    public Msisdn {
        checkArgument(FORM.matcher(digits).matches(), "an MSISDN has 1 to 15 digits");
    }

    /** Reads a number as people write it: {@code +1 (202) 555-0101}, {@code tel:+12025550101}. */
    public static Optional<Msisdn> tryParse(String text) {
        String digits = DECORATION.matcher(text).replaceAll("");
        return FORM.matcher(digits).matches() ? Optional.of(new Msisdn(digits)) : Optional.empty();
    }

    @Override
    public String toString() {
        return digits;
    }
}
