package org.imstier.store.table;

import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * The rows that were last read or written, so that a record which Redis gives back unchanged need not be decoded again.
 * It is no cache of the store: every read still goes to Redis.
 */
final class RecentRows<T> {
    private static final int SLOTS = 2_048;
    private static final int LONGEST_RECORD = 8_192;

    private final AtomicReferenceArray<@Nullable Entry<T>> slots = new AtomicReferenceArray<>(SLOTS);

    private record Entry<T>(String stored, Row<T> row) {}

    @Nullable
    Row<T> find(String key, String stored) {
        Entry<T> entry = slots.get(slotOf(key));
        return entry != null
                        && entry.stored().equals(stored)
                        && entry.row().key().equals(key)
                ? entry.row()
                : null;
    }

    Row<T> keep(String stored, Row<T> row) {
        slots.lazySet(slotOf(row.key()), stored.length() <= LONGEST_RECORD ? new Entry<>(stored, row) : null);
        return row;
    }

    private static int slotOf(String key) {
        return key.hashCode() & (SLOTS - 1);
    }
}
