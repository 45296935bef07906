package org.imstier.policy.token;

import com.google.common.primitives.Longs;
import java.util.Optional;
import org.imstier.common.data.OctetWriter;
import org.imstier.common.data.Octets;

/** The layouts of a token's SESSION_ID. A PDF issues one of them, and reads both. */
public enum TokenForm {
    /** Type, group id, individual id; the unused id is zero. */
    FULL,
    /** Type, id. */
    COMPACT;

    private static final int GROUP = 1;
    private static final int INDIVIDUAL = 2;
    private static final int FULL_LENGTH = 17;
    private static final int COMPACT_LENGTH = 9;

    Octets encode(TokenId id) {
        OctetWriter out = new OctetWriter().u8(id.isGroup() ? GROUP : INDIVIDUAL);
        return switch (this) {
            case FULL ->
                out.bits64(id.isGroup() ? id.value() : 0)
                        .bits64(id.isGroup() ? 0 : id.value())
                        .toOctets();
            case COMPACT -> out.bits64(id.value()).toOctets();
        };
    }

    static Optional<TokenId> decode(Octets sessionId) {
        if (sessionId.length() != FULL_LENGTH && sessionId.length() != COMPACT_LENGTH) {
            return Optional.empty();
        }
        TokenForm form = of(sessionId);
        int offset = form == FULL && sessionId.at(0) == INDIVIDUAL ? 9 : 1;
        long value = Longs.fromByteArray(sessionId.slice(offset, offset + 8).toByteArray());
        // Encoding again checks the type and the unused id.
        return value == 0
                ? Optional.empty()
                : Optional.of(new TokenId(value)).filter(id -> form.encode(id).equals(sessionId));
    }

    static TokenForm of(Octets sessionId) {
        return sessionId.length() == FULL_LENGTH ? FULL : COMPACT;
    }
}
