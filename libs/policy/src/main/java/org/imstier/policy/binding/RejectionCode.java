package org.imstier.policy.binding;

import java.util.Optional;
import java.util.stream.Stream;

/** The policy control rejection code that the UE gets in the PCO (TS 29.207 annex D). */
public enum RejectionCode {
    AUTHORIZATION_FAILURE(1),
    MISSING_BINDING_INFORMATION(2),
    INVALID_BINDING_INFORMATION(3),
    BINDING_INFORMATION_NOT_ALLOWED(4),
    AUTHORIZING_ENTITY_UNAVAILABLE(5),
    NO_CORRESPONDING_SESSION(6),
    INVALID_BUNDLING(7);

    private final int value;

    RejectionCode(int value) {
        this.value = value;
    }

    public static Optional<RejectionCode> of(long value) {
        return Stream.of(values()).filter(code -> code.value == value).findFirst();
    }

    public int value() {
        return value;
    }
}
