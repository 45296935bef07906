package org.imstier.pdf.domain;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.regex.Pattern;
import org.imstier.common.data.Octets;

/** Names a bearer within its gateway session. The gateway chooses it, unless the network asks for the bearer. */
public record BearerIdentifier(@JsonValue Octets value) {
    private static final Pattern NETWORK_REQUESTED = Pattern.compile("nw-[0-9]+-[0-9]+");

    /** @param version that of the bearer's first decision, which makes the identifier new to the session */
    public static BearerIdentifier networkRequested(long version, int position) {
        return new BearerIdentifier(Octets.utf8("nw-" + version + "-" + position));
    }

    public boolean isNetworkRequested() {
        return NETWORK_REQUESTED.matcher(value.toUtf8()).matches();
    }

    @Override
    public String toString() {
        return value.toHex();
    }
}
