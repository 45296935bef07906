package org.imstier.policy.media;

import org.jspecify.annotations.Nullable;

/** The rule of every update on Gq: what is omitted keeps its value. */
final class Updates {
    private Updates() {}

    static <T> @Nullable T latest(@Nullable T previous, @Nullable T update) {
        return update != null ? update : previous;
    }
}
