package org.imstier.common.id;

import static com.google.common.base.Preconditions.checkArgument;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;
import java.util.regex.Pattern;
import org.imstier.common.data.Memo;

/** The FQDN of a Diameter node or a realm, in lower case (RFC 6733 4.3.1). Tokens name their PDF by it. */
public record DiameterIdentity(@JsonValue String name) {
    private static final Pattern FORM = Pattern.compile("[a-z0-9_][a-z0-9_.-]{0,254}");

    private static final Memo<String> CANONICAL = new Memo<>(text -> {
        String name = text.toLowerCase(Locale.ROOT);
        checkArgument(FORM.matcher(name).matches(), "'%s' is not a domain name", name);
        return name;
    });

    public DiameterIdentity {
        name = CANONICAL.apply(name);
    }

    @Override
    public String toString() {
        return name;
    }
}
