package org.imstier.common.id;

import static com.google.common.base.Preconditions.checkArgument;

import com.fasterxml.jackson.annotation.JsonValue;
import org.imstier.common.data.Text;

/** A Diameter Session-Id (RFC 6733 8.8). */
public record SessionId(@JsonValue String value) {
    private static final int MAX_LENGTH = 512;

    public SessionId {
        checkArgument(
                !value.isEmpty() && value.length() <= MAX_LENGTH, "a Session-Id has 1 to %s characters", MAX_LENGTH);
    }

    @Override
    public String toString() {
        return Text.printable(value);
    }
}
