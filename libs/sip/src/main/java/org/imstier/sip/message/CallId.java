package org.imstier.sip.message;

import com.fasterxml.jackson.annotation.JsonValue;
import org.imstier.common.data.Text;

/** What the messages of one call or registration have in common (RFC 3261 8.1.1.4). */
public record CallId(@JsonValue String value) {
    public static CallId random() {
        return new CallId(Nonces.next());
    }

    @Override
    public String toString() {
        return Text.printable(value);
    }
}
