package org.imstier.common.data;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Changed copies of the short immutable lists that records hold. They are on every hot path, where a stream costs
 * several times as much.
 */
public final class Lists {
    private Lists() {}

    public static <T> Optional<T> find(List<T> list, Predicate<? super T> wanted) {
        for (T element : list) {
            if (wanted.test(element)) {
                return Optional.of(element);
            }
        }
        return Optional.empty();
    }

    public static <T, R> List<R> map(List<T> list, Function<? super T, R> change) {
        List<R> changed = new ArrayList<>(list.size());
        for (T element : list) {
            changed.add(change.apply(element));
        }
        return List.copyOf(changed);
    }

    public static <T, R> List<R> flatMap(List<T> list, Function<? super T, List<R>> parts) {
        List<R> all = new ArrayList<>();
        for (T element : list) {
            all.addAll(parts.apply(element));
        }
        return List.copyOf(all);
    }

    /** A list of the arguments that are not null. */
    public static <T> List<T> ofPresent(@Nullable T first, @Nullable T second) {
        return concat(first == null ? List.of() : List.of(first), second == null ? List.of() : List.of(second));
    }

    public static <T> List<T> without(List<T> list, Predicate<? super T> unwanted) {
        List<T> kept = new ArrayList<>(list.size());
        for (T element : list) {
            if (!unwanted.test(element)) {
                kept.add(element);
            }
        }
        return List.copyOf(kept.size() == list.size() ? list : kept);
    }

    public static <T> List<T> concat(List<T> first, List<T> second) {
        if (first.isEmpty() || second.isEmpty()) {
            return List.copyOf(first.isEmpty() ? second : first);
        }
        List<T> both = new ArrayList<>(first.size() + second.size());
        both.addAll(first);
        both.addAll(second);
        return List.copyOf(both);
    }

    /** Replaces, in its place, the element that has the same key; appends if there is none. */
    public static <T> List<T> put(List<T> list, T element, Function<? super T, ?> key) {
        List<T> copy = new ArrayList<>(list);
        for (int i = 0; i < copy.size(); i++) {
            if (key.apply(copy.get(i)).equals(key.apply(element))) {
                copy.set(i, element);
                return List.copyOf(copy);
            }
        }
        copy.add(element);
        return List.copyOf(copy);
    }

    public static <T> List<T> reversed(List<T> list) {
        List<T> copy = new ArrayList<>(list);
        Collections.reverse(copy);
        return List.copyOf(copy);
    }
}
