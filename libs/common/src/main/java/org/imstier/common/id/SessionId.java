package org.imstier.common.id;

import static com.google.common.base.Preconditions.checkArgument;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Optional;
import org.imstier.common.data.Text;

/** A Diameter Session-Id (RFC 6733 8.8). */
public record SessionId(@JsonValue String value) {
    private static final int MAX_LENGTH = 512;

    /** The marker of a signalling session, in the optional part of the id. */
    private static final String SIGNALLING = ";signalling=";

    public SessionId {
        checkArgument(
                !value.isEmpty() && value.length() <= MAX_LENGTH, "a Session-Id has 1 to %s characters", MAX_LENGTH);
    }

    /** The id of a P-CSCF's session for the signalling flow of a registration, which {@code flow} names. */
    public SessionId forSignalling(String flow) {
        return new SessionId(value + SIGNALLING + flow);
    }

    /** The flow given to {@link #forSignalling}; empty for any other id. Such a session is no call. */
    public Optional<String> signallingFlow() {
        int mark = value.lastIndexOf(SIGNALLING);
        return mark < 0 ? Optional.empty() : Optional.of(value.substring(mark + SIGNALLING.length()));
    }

    @Override
    public String toString() {
        return Text.printable(value);
    }
}
