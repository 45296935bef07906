package org.imstier.sip.message;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.imstier.common.id.PublicIdentity;
import org.jspecify.annotations.Nullable;

/** The header lines of a message, in order. Names are given in full, and match in any case and in compact form. */
public final class Headers {
    public static final Headers NONE = new Headers(List.of());

    private final Header[] lines;
    /** The bits of the lines' names. Most names that a proxy looks for are absent, and this tells so at once. */
    private final long nameBits;

    public Headers(List<Header> all) {
        this(all.toArray(new Header[0]));
    }

    private Headers(Header[] lines) {
        long bits = 0;
        for (Header line : lines) {
            bits |= line.nameBit();
        }
        this.lines = lines;
        this.nameBits = bits;
    }

    public List<Header> all() {
        return List.of(lines);
    }

    public boolean has(String name) {
        return indexOf(name, 0) >= 0;
    }

    /** The value of the first line of that name. */
    public Optional<String> first(String name) {
        int index = indexOf(name, 0);
        return index < 0 ? Optional.empty() : Optional.of(lines[index].value());
    }

    /** The value of each line of that name. */
    public List<String> lines(String name) {
        List<String> found = new ArrayList<>(0);
        for (int i = indexOf(name, 0); i >= 0; i = indexOf(name, i + 1)) {
            found.add(lines[i].value());
        }
        return found;
    }

    /** The comma-separated values of all lines of that name. */
    public List<String> values(String name) {
        List<String> values = new ArrayList<>(0);
        for (int i = indexOf(name, 0); i >= 0; i = indexOf(name, i + 1)) {
            values.addAll(Syntax.split(lines[i].value(), ','));
        }
        return values;
    }

    public Optional<String> firstValue(String name) {
        int index = indexOfValue(name);
        return index < 0
                ? Optional.empty()
                : Optional.of(Syntax.split(lines[index].value(), ',').get(0));
    }

    /** The addresses of a header such as Contact, without those that cannot be read. */
    public List<NameAddress> addresses(String name) {
        List<NameAddress> addresses = new ArrayList<>(0);
        for (String value : values(name)) {
            NameAddress.tryParse(value).ifPresent(addresses::add);
        }
        return addresses;
    }

    /** The public identities among the addresses of a header. */
    public List<PublicIdentity> identities(String name) {
        List<PublicIdentity> identities = new ArrayList<>(0);
        for (NameAddress address : addresses(name)) {
            address.identity().ifPresent(identities::add);
        }
        return identities;
    }

    /** Whether a header such as Require has that option tag. */
    public boolean lists(String name, String tag) {
        return Iterables.any(values(name), tag::equalsIgnoreCase);
    }

    public Headers only(String... names) {
        return select(names, true);
    }

    public Headers with(String name, String value) {
        return with(new Header(name, value));
    }

    public Headers with(Header header) {
        return spliced(lines.length, 0, header);
    }

    public Headers with(Headers more) {
        return more.lines.length == 0 ? this : spliced(lines.length, 0, more.lines);
    }

    /** Adds a value above the others of its name, as a proxy does with Via and Record-Route. */
    public Headers withFirst(String name, String value) {
        return spliced(placeOf(name), 0, new Header(name, value));
    }

    public Headers withTag(String name, String tag) {
        return lists(name, tag) ? this : with(name, tag);
    }

    public Headers replacing(String name, String value) {
        return replacing(name, List.of(value));
    }

    /** Puts these lines where the first of that name was, or at the end. */
    public Headers replacing(String name, List<String> values) {
        if (values.equals(lines(name))) {
            return this;
        }
        Header[] added = new Header[values.size()];
        for (int i = 0; i < added.length; i++) {
            added[i] = new Header(name, values.get(i));
        }
        return without(name).spliced(placeOf(name), 0, added);
    }

    public Headers mapLines(String name, UnaryOperator<String> change) {
        if (!has(name)) {
            return this;
        }
        Header[] changed = lines.clone();
        for (int i = indexOf(name, 0); i >= 0; i = indexOf(name, i + 1)) {
            changed[i] = new Header(lines[i].name(), change.apply(lines[i].value()));
        }
        return new Headers(changed);
    }

    public Headers without(String... names) {
        return select(names, false);
    }

    public Headers withoutValues(String name, Predicate<String> unwanted) {
        if (!has(name)) {
            return this;
        }
        List<String> values = new ArrayList<>(values(name));
        return values.removeIf(unwanted) ? replacing(name, values) : this;
    }

    /** Removes the top value of a header such as Via, which may share its line with the next. */
    public Headers withoutFirst(String name) {
        int index = indexOfValue(name);
        if (index < 0) {
            return without(name);
        }
        List<String> values = Syntax.split(lines[index].value(), ',');
        Headers rest = values.size() == 1
                ? spliced(index, 1)
                : spliced(
                        index, 1, new Header(lines[index].name(), String.join(", ", values.subList(1, values.size()))));
        return index == indexOf(name, 0) ? rest : rest.withoutEmptyLines(name);
    }

    public Headers replacingFirst(String name, String value) {
        int index = indexOf(name, 0);
        return withoutFirst(name).spliced(index, 0, new Header(lines[index].name(), value));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Headers that && Arrays.equals(lines, that.lines);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(lines);
    }

    @Override
    public String toString() {
        return Arrays.toString(lines);
    }

    int size() {
        return lines.length;
    }

    Header get(int index) {
        return lines[index];
    }

    /** The first line of that name from {@code start} on, or -1. */
    int indexOf(String name, int start) {
        long bit = HeaderNames.bitOf(name);
        if ((nameBits & bit) != 0) {
            for (int i = start; i < lines.length; i++) {
                if (lines[i].nameBit() == bit && lines[i].is(name)) {
                    return i;
                }
            }
        }
        return -1;
    }

    /** The first line of that name that has a value, or -1. */
    int indexOfValue(String name) {
        int index = indexOf(name, 0);
        while (index >= 0 && !Syntax.hasValue(lines[index].value())) {
            index = indexOf(name, index + 1);
        }
        return index;
    }

    private Headers withoutEmptyLines(String name) {
        return new Headers(Stream.of(lines)
                .filter(line -> !line.is(name) || Syntax.hasValue(line.value()))
                .toList());
    }

    /** The lines that have one of the names, or those that have none. */
    private Headers select(String[] names, boolean named) {
        long bits = 0;
        for (String name : names) {
            bits |= HeaderNames.bitOf(name);
        }
        if ((bits & nameBits) == 0) {
            return named ? NONE : this;
        }
        Header[] kept = new Header[lines.length];
        int count = 0;
        for (Header line : lines) {
            if (named == ((line.nameBit() & bits) != 0 && isAny(line, names))) {
                kept[count++] = line;
            }
        }
        return count == lines.length ? this : new Headers(Arrays.copyOf(kept, count));
    }

    private Headers spliced(int index, int removed, Header... added) {
        Header[] changed = new Header[lines.length - removed + added.length];
        System.arraycopy(lines, 0, changed, 0, index);
        System.arraycopy(added, 0, changed, index, added.length);
        System.arraycopy(lines, index + removed, changed, index + added.length, lines.length - index - removed);
        return new Headers(changed);
    }

    /** Where the first line of that name is, or else the end. */
    private int placeOf(String name) {
        int index = indexOf(name, 0);
        return index < 0 ? lines.length : index;
    }

    private static boolean isAny(Header header, String[] names) {
        for (String name : names) {
            if (header.is(name)) {
                return true;
            }
        }
        return false;
    }
}
