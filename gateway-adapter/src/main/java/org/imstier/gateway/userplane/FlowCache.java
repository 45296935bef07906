package org.imstier.gateway.userplane;

import java.util.concurrent.atomic.AtomicReferenceArray;
import org.imstier.gateway.context.Revision;
import org.jspecify.annotations.Nullable;

/**
 * What the first packet of each flow has been found to need, so that the others are not classified. Each key has a set
 * of four slots, which hold the newest flows. So there is no lock, and a flood of new flows costs only the misses.
 */
final class FlowCache<T> {
    private static final int SLOTS = 1 << 16;
    private static final int SET = 4;

    private final AtomicReferenceArray<@Nullable Entry<T>> slots = new AtomicReferenceArray<>(SLOTS);

    /** It is its own key, since each object on a packet's way costs a miss in the processor's cache. */
    static final class Entry<T> extends FlowKey {
        private final Revision revision;
        private final T value;

        private Entry(FlowKey key, Revision revision, T value) {
            super(key);
            this.revision = revision;
            this.value = value;
        }

        private boolean holds() {
            return revision.connection() != null;
        }
    }

    /** Null for a fragment, which has no key, and unless the flow is known and its connection is as it was. */
    @Nullable
    T get(@Nullable FlowKey key) {
        if (key == null) {
            return null;
        }
        int first = firstSlotOf(key);
        for (int slot = first; slot < first + SET; slot++) {
            Entry<T> entry = slots.get(slot);
            if (entry != null && key.equals(entry) && entry.holds()) {
                return entry.value;
            }
        }
        return null;
    }

    /** @param revision of the connection that the value was derived from */
    void put(@Nullable FlowKey key, Revision revision, T value) {
        if (key == null) {
            return;
        }
        int first = firstSlotOf(key);
        Entry<T> moving = new Entry<>(key, revision, value);
        for (int slot = first; slot < first + SET && moving != null && moving.holds(); slot++) {
            moving = slots.getAndSet(slot, moving);
        }
    }

    private static int firstSlotOf(FlowKey key) {
        return key.hashCode() & (SLOTS - SET);
    }
}
