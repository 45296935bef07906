package org.imstier.common.id;

import static com.google.common.base.Preconditions.checkArgument;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.regex.Pattern;

/** An international mobile subscriber identity (TS 23.003 2.2). */
public record Imsi(@JsonValue String digits) implements SubscriberAlias {
    private static final Pattern FORM = Pattern.compile("[0-9]{6,15}");

    public Imsi {
        checkArgument(isValid(digits), "an IMSI has 6 to 15 digits");
    }

    static boolean isValid(String digits) {
        return FORM.matcher(digits).matches();
    }

    @Override
    public String toString() {
        return digits;
    }
}
