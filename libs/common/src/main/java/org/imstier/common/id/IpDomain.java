package org.imstier.common.id;

import static com.google.common.base.Preconditions.checkArgument;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;
import java.util.regex.Pattern;

/** Names one of several address spaces that overlap (TS 29.214 5.3.35). Case does not count. */
public record IpDomain(@JsonValue String name) {
    private static final Pattern FORM = Pattern.compile("[ -~]{1,255}");

    public IpDomain {
        name = name.toLowerCase(Locale.ROOT);
        checkArgument(FORM.matcher(name).matches(), "an IP domain has 1 to 255 printable ASCII characters");
    }

    @Override
    public String toString() {
        return name;
    }
}
