package org.imstier.sip.message;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.imstier.common.id.PublicIdentity;

/** The header lines of a message, in order. Names are given in full, and match in any case and in compact form. */
public record Headers(List<Header> all) {
    public static final Headers NONE = new Headers(List.of());

    public Headers {
        all = List.copyOf(all);
    }

    public boolean has(String name) {
        return indexOf(name) >= 0;
    }

    /** The value of the first line of that name. */
    public Optional<String> first(String name) {
        int index = indexOf(name);
        return index < 0 ? Optional.empty() : Optional.of(all.get(index).value());
    }

    /** The value of each line of that name. */
    public List<String> lines(String name) {
        List<String> lines = new ArrayList<>(2);
        for (Header header : all) {
            if (header.is(name)) {
                lines.add(header.value());
            }
        }
        return lines;
    }

    /** The comma-separated values of all lines of that name. */
    public List<String> values(String name) {
        List<String> values = new ArrayList<>();
        for (Header header : all) {
            if (header.is(name)) {
                values.addAll(Syntax.split(header.value(), ','));
            }
        }
        return values;
    }

    public Optional<String> firstValue(String name) {
        for (Header header : all) {
            List<String> values = header.is(name) ? Syntax.split(header.value(), ',') : List.of();
            if (!values.isEmpty()) {
                return Optional.of(values.get(0));
            }
        }
        return Optional.empty();
    }

    /** The addresses of a header such as Contact, without those that cannot be read. */
    public List<NameAddress> addresses(String name) {
        List<NameAddress> addresses = new ArrayList<>();
        values(name).forEach(value -> NameAddress.tryParse(value).ifPresent(addresses::add));
        return addresses;
    }

    /** The public identities among the addresses of a header. */
    public List<PublicIdentity> identities(String name) {
        List<PublicIdentity> identities = new ArrayList<>();
        addresses(name).forEach(address -> address.identity().ifPresent(identities::add));
        return identities;
    }

    /** Whether a header such as Require has that option tag. */
    public boolean lists(String name, String tag) {
        return values(name).stream().anyMatch(tag::equalsIgnoreCase);
    }

    public Headers only(String... names) {
        return filter(header -> isAny(header, names));
    }

    public Headers with(String name, String value) {
        return with(new Header(name, value));
    }

    public Headers with(Header header) {
        return with(new Headers(List.of(header)));
    }

    public Headers with(Headers more) {
        List<Header> both = new ArrayList<>(all);
        both.addAll(more.all);
        return new Headers(both);
    }

    /** Adds a value above the others of its name, as a proxy does with Via and Record-Route. */
    public Headers withFirst(String name, String value) {
        List<Header> changed = new ArrayList<>(all);
        changed.add(placeOf(name), new Header(name, value));
        return new Headers(changed);
    }

    public Headers withTag(String name, String tag) {
        return lists(name, tag) ? this : with(name, tag);
    }

    public Headers replacing(String name, String value) {
        return replacing(name, List.of(value));
    }

    /** Puts these lines where the first of that name was, or at the end. */
    public Headers replacing(String name, List<String> lines) {
        if (lines.equals(lines(name))) {
            return this;
        }
        List<Header> changed = new ArrayList<>(without(name).all);
        changed.addAll(
                placeOf(name),
                lines.stream().map(line -> new Header(name, line)).toList());
        return new Headers(changed);
    }

    public Headers mapLines(String name, UnaryOperator<String> change) {
        return new Headers(all.stream()
                .map(header -> header.is(name) ? new Header(header.name(), change.apply(header.value())) : header)
                .toList());
    }

    public Headers without(String... names) {
        return filter(header -> !isAny(header, names));
    }

    public Headers withoutValues(String name, Predicate<String> unwanted) {
        List<String> values = new ArrayList<>(values(name));
        return values.removeIf(unwanted) ? replacing(name, values) : this;
    }

    /** Removes the top value of a header such as Via, which may share its line with the next. */
    public Headers withoutFirst(String name) {
        List<Header> changed = new ArrayList<>(all);
        while (true) {
            int index = new Headers(changed).indexOf(name);
            if (index < 0) {
                return new Headers(changed);
            }
            Header line = changed.remove(index);
            List<String> values = Syntax.split(line.value(), ',');
            if (values.size() > 1) {
                changed.add(index, new Header(line.name(), String.join(", ", values.subList(1, values.size()))));
            }
            if (!values.isEmpty()) {
                return new Headers(changed);
            }
        }
    }

    public Headers replacingFirst(String name, String value) {
        int index = indexOf(name);
        List<Header> changed = new ArrayList<>(withoutFirst(name).all);
        changed.add(index, new Header(all.get(index).name(), value));
        return new Headers(changed);
    }

    private Headers filter(Predicate<Header> wanted) {
        List<Header> kept = new ArrayList<>(all);
        return kept.removeIf(wanted.negate()) ? new Headers(kept) : this;
    }

    /** Where the first line of that name is, or else the end. */
    private int placeOf(String name) {
        int index = indexOf(name);
        return index < 0 ? all.size() : index;
    }

    private int indexOf(String name) {
        for (int i = 0; i < all.size(); i++) {
            if (all.get(i).is(name)) {
                return i;
            }
        }
        return -1;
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
