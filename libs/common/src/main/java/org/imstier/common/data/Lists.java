package org.imstier.common.data;

import com.google.common.collect.ImmutableList;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The two operations on immutable lists that neither the JDK nor Guava has. The others remain for a release's callers.
 */
@SuppressWarnings("InlineMeSuggester")
public final class Lists {
    private Lists() {}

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

    /** A list of the arguments that are not null. */
    public static <T> List<T> ofPresent(@Nullable T first, @Nullable T second) {
        if (first == null) {
            return second == null ? List.of() : List.of(second);
        }
        return second == null ? List.of(first) : List.of(first, second);
    }

    /** @deprecated Use {@link Stream#findFirst}. */
    @Deprecated
    public static <T> Optional<T> find(List<T> list, Predicate<? super T> wanted) {
        return list.stream().filter(wanted).findFirst();
    }

    /** @deprecated Use {@link Stream#map}. */
    @Deprecated
    public static <T, R> List<R> map(List<T> list, Function<? super T, R> change) {
        return list.stream().map(change).toList();
    }

    /** @deprecated Use {@link Stream#flatMap}. */
    @Deprecated
    public static <T, R> List<R> flatMap(List<T> list, Function<? super T, List<R>> parts) {
        return list.stream().map(parts).flatMap(List::stream).toList();
    }

    /** @deprecated Use {@link Stream#filter}. */
    @Deprecated
    public static <T> List<T> without(List<T> list, Predicate<? super T> unwanted) {
        return list.stream().filter(element -> !unwanted.test(element)).toList();
    }

    /** @deprecated Use {@link Stream#concat}. */
    @Deprecated
    public static <T> List<T> concat(List<T> first, List<T> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }

    /** @deprecated Use {@link ImmutableList#reverse}. */
    @Deprecated
    public static <T> List<T> reversed(List<T> list) {
        return ImmutableList.copyOf(list).reverse();
    }
}
