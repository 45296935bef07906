package org.imstier.store.table;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** The rows that were last read or written. Another process may have changed any of them since. */
final class RecentRows<T> {
    private static final int MAX_ROWS = 4_096;
    private static final int LONGEST_RECORD = 8_192;

    /** The cached rows, the oldest first. */
    private final Map<String, Row<T>> rows = new LinkedHashMap<>();

    synchronized Optional<Row<T>> find(String key) {
        return Optional.ofNullable(rows.get(key));
    }

    /** Caches a row in place of what was known of its key. An empty row only evicts. */
    @CanIgnoreReturnValue
    synchronized Row<T> keep(Row<T> row) {
        rows.remove(row.key());
        if (row.value().isPresent() && row.version().length() <= LONGEST_RECORD) {
            rows.put(row.key(), row);
        }
        if (rows.size() > MAX_ROWS) {
            rows.remove(rows.keySet().iterator().next());
        }
        return row;
    }
}
