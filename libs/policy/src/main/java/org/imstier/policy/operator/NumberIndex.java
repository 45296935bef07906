package org.imstier.policy.operator;

import com.google.common.base.Strings;
import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import java.util.stream.IntStream;

/** Finds the profiles whose ranges have a number, in a time that does not grow with the count of profiles. */
final class NumberIndex {
    /** Each range is filed under the digits that all of its numbers begin with. */
    private final ListMultimap<String, Entry> byCommonDigits = ArrayListMultimap.create(16, 1);

    private record Entry(NumberRange range, int profile) {}

    void add(NumberRange range, int profile) {
        byCommonDigits.put(
                range.first().equals(range.last()) ? range.first() : Strings.commonPrefix(range.first(), range.last()),
                new Entry(range, profile));
    }

    /** The positions of the profiles, in no order. */
    IntStream profilesOf(String digits) {
        return IntStream.rangeClosed(0, digits.length())
                .mapToObj(length -> digits.substring(0, length))
                .flatMap(prefix -> byCommonDigits.get(prefix).stream())
                .filter(entry -> entry.range().contains(digits))
                .mapToInt(Entry::profile);
    }
}
