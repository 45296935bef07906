package org.imstier.store.table;

import java.util.Optional;

/**
 * The record under one key of a {@link Table} as it was last seen, or its absence. A write is a compare-and-set against
 * the row that it replaces.
 *
 * @param version tells what was stored from anything else; empty if nothing was
 */
public record Row<T>(String key, Optional<T> value, String version) {

    public static <T> Row<T> absent(String key) {
        return new Row<>(key, Optional.empty(), "");
    }
}
