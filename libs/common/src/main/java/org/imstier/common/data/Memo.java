package org.imstier.common.data;

import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Remembers a few results of a pure function of text that comes again and again, such as a peer's name. Each text has
 * one slot, so there is nothing to evict and no lock, and a flood of others costs only the misses.
 */
public final class Memo<T> implements Function<String, T> {

    private final Function<String, T> function;
    private final AtomicReferenceArray<@Nullable Entry<T>> slots;
    private final int longestText;

    private record Entry<T>(String text, T result) {}

    /** @param function its results must be immutable */
    public Memo(Function<String, T> function) {
        this(function, 4_096, 256);
    }

    private Memo(Function<String, T> function, int slots, int longestText) {
        this.function = function;
        this.slots = new AtomicReferenceArray<>(slots);
        this.longestText = longestText;
    }

    /** A small memo for long text that is read several times within a moment, and then never again. */
    public static <T> Memo<T> brief(Function<String, T> function) {
        return new Memo<>(function, 256, 4_096);
    }

    @Override
    public T apply(String text) {
        int slot = text.hashCode() & (slots.length() - 1);
        Entry<T> known = slots.get(slot);
        if (known != null && known.text().equals(text)) {
            return known.result();
        }
        T result = function.apply(text);
        if (text.length() <= longestText) {
            slots.lazySet(slot, new Entry<>(text, result));
        }
        return result;
    }
}
