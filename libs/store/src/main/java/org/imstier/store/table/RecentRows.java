package org.imstier.store.table;

import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * The rows that were last read or written, so that a record which Redis gives back unchanged need not be decoded again.
 * It is no cache of the store: every read still goes to Redis.
 */
final class RecentRows<T> {
    private static final int SLOT_BITS = 12;
    private static final int LONGEST_RECORD = 8_192;

    private final AtomicReferenceArray<@Nullable Row<T>> slots = new AtomicReferenceArray<>(1 << SLOT_BITS);

    @Nullable
    Row<T> find(String key, String stored) {
        Row<T> row = slots.get(slotOf(key));
        return row != null && row.version().equals(stored) && row.key().equals(key) ? row : null;
    }

    Row<T> keep(Row<T> row) {
        slots.lazySet(slotOf(row.key()), row.version().length() <= LONGEST_RECORD ? row : null);
        return row;
    }

    /** By multiplication, since the low bits of a hash hardly differ between keys that have one number twice. */
    private static int slotOf(String key) {
        return (key.hashCode() * 0x9E37_79B9) >>> (Integer.SIZE - SLOT_BITS);
    }
}
