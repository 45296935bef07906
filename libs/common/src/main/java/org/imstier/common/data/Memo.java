package org.imstier.common.data;

import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Remembers a few results of a pure function of text that comes again and again, such as a peer's name. Each text has
 * one slot, so there is nothing to evict and no lock, and a flood of others costs only the misses.
 */
public final class Memo<T> implements Function<String, T> {
    private static final int SLOTS = 4_096;
    private static final int LONGEST_TEXT = 256;

    private final Function<String, T> function;
    private final AtomicReferenceArray<@Nullable Entry<T>> slots = new AtomicReferenceArray<>(SLOTS);

    private record Entry<T>(String text, T result) {}

    /** @param function its results must be immutable */
    public Memo(Function<String, T> function) {
        this.function = function;
    }

    @Override
    public T apply(String text) {
        int slot = text.hashCode() & (SLOTS - 1);
        Entry<T> known = slots.get(slot);
        if (known != null && known.text().equals(text)) {
            return known.result();
        }
        T result = function.apply(text);
        if (text.length() <= LONGEST_TEXT) {
            slots.lazySet(slot, new Entry<>(text, result));
        }
        return result;
    }
}
