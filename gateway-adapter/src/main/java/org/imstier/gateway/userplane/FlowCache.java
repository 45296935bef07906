package org.imstier.gateway.userplane;

import java.util.concurrent.atomic.AtomicReferenceArray;
import org.imstier.gateway.context.Revision;
import org.jspecify.annotations.Nullable;

/**
 * What the first packet of each flow has been found to need, so that the others are not classified. Each key has a pair
 * of slots, which hold the two newest flows. So there is no lock, and a flood of new flows costs only the misses.
 */
final class FlowCache<T> {
    private static final int SLOTS = 1 << 16;

    private final AtomicReferenceArray<@Nullable Entry<T>> slots = new AtomicReferenceArray<>(SLOTS);

    private record Entry<T>(FlowKey key, Revision revision, T value) {}

    /** Null for a fragment, which has no key, and unless the flow is known and its connection is as it was. */
    @Nullable
    T get(@Nullable FlowKey key) {
        if (key == null) {
            return null;
        }
        int slot = slotOf(key);
        T found = valueAt(slot, key);
        return found != null ? found : valueAt(slot + 1, key);
    }

    /** @param revision of the connection that the value was derived from */
    void put(@Nullable FlowKey key, Revision revision, T value) {
        if (key != null) {
            int slot = slotOf(key);
            Entry<T> former = slots.getAndSet(slot, new Entry<>(key, revision, value));
            if (former != null && former.revision().connection() != null) {
                slots.lazySet(slot + 1, former);
            }
        }
    }

    private @Nullable T valueAt(int slot, FlowKey key) {
        Entry<T> entry = slots.get(slot);
        return entry != null && entry.key().equals(key) && entry.revision().connection() != null ? entry.value() : null;
    }

    private static int slotOf(FlowKey key) {
        return key.hashCode() & (SLOTS - 2);
    }
}
