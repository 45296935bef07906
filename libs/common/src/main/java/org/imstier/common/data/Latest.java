package org.imstier.common.data;

import org.jspecify.annotations.Nullable;

/** The rule of every update on Gq, Rx and Gx: what is omitted keeps its value. */
public final class Latest {
    private Latest() {}

    public static <T> @Nullable T of(@Nullable T previous, @Nullable T update) {
        return update != null ? update : previous;
    }
}
