package org.imstier.common.data;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;

/** Changed copies of the short immutable lists that records hold. */
public final class Lists {
    private Lists() {}

    public static <T> Optional<T> find(List<T> list, Predicate<? super T> wanted) {
        return list.stream().filter(wanted).findFirst();
    }

    public static <T> List<T> without(List<T> list, Predicate<? super T> unwanted) {
        return list.stream().filter(element -> !unwanted.test(element)).toList();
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
