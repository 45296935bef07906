package org.imstier.store.table;

import java.util.Optional;

/**
 * A place in a {@link Table} as it was last seen, empty or not. A write names the row that it replaces, and fails if
 * the place has changed since.
 *
 * @param version the text that was stored, which is cheaper to send back than to digest; empty if nothing was
 */
public record Row<T>(String key, Optional<T> value, String version) {

    public static <T> Row<T> absent(String key) {
        return new Row<>(key, Optional.empty(), "");
    }
}
