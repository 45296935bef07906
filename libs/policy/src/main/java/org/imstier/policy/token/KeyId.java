package org.imstier.policy.token;

import static com.google.common.base.Preconditions.checkArgument;

import com.fasterxml.jackson.annotation.JsonValue;

/** The KEY_ID of RFC 3520 4.1.1: names the key that signed a token. */
public record KeyId(@JsonValue long value) {
    public KeyId {
        checkArgument(value >>> 32 == 0, "a key id has 32 bits");
    }
}
