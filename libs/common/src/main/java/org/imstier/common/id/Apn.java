package org.imstier.common.id;

import static com.google.common.base.Preconditions.checkArgument;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;
import java.util.regex.Pattern;
import org.imstier.common.data.Memo;

/** An APN network identifier, in lower case and without the operator identifier (TS 23.003 9.1). */
public record Apn(@JsonValue String name) {
    private static final Pattern FORM = Pattern.compile("[a-z0-9_-]{1,63}(\\.[a-z0-9_-]{1,63})*");
    private static final Pattern OPERATOR_IDENTIFIER = Pattern.compile("\\.mnc[0-9]{3}\\.mcc[0-9]{3}\\.gprs$");

    private static final Memo<String> CANONICAL = new Memo<>(text -> {
        String name = OPERATOR_IDENTIFIER.matcher(text.toLowerCase(Locale.ROOT)).replaceFirst("");
        checkArgument(name.length() <= 100 && FORM.matcher(name).matches(), "'%s' is not an APN", name);
        return name;
    });

    public Apn {
        name = CANONICAL.apply(name);
    }

    @Override
    public String toString() {
        return name;
    }
}
