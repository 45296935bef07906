package org.imstier.sip.message;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import org.imstier.common.data.Lists;

/** A list of {@code name} and {@code name=value}, each as it was written. Names match in any case. */
public record Parameters(List<String> items) {
    public Parameters {
        items = List.copyOf(items);
    }

    /**
     * Reads what semicolons separate. In a value such as {@code 90;refresher=uac}, the first item is the value itself.
     */
    public static Parameters parse(String text) {
        return new Parameters(Syntax.split(text, ';'));
    }

    /** Text as a quoted-string (RFC 3261 25.1). */
    public static String quote(String text) {
        return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
    }

    /** The first item, or nothing if there is none. */
    public String head() {
        return items.isEmpty() ? "" : items.get(0);
    }

    public boolean has(String name) {
        return get(name).isPresent();
    }

    /** A parameter's value without its quotes; the empty string for a name without a value. */
    public Optional<String> get(String name) {
        for (String item : items) {
            if (nameOf(item).equalsIgnoreCase(name)) {
                int equals = item.indexOf('=');
                return Optional.of(equals < 0 ? "" : Syntax.unquote(Syntax.BLANK.trimFrom(item.substring(equals + 1))));
            }
        }
        return Optional.empty();
    }

    /** @param value as it is to be written */
    public Parameters with(String name, String value) {
        return new Parameters(
                Lists.put(items, name + "=" + value, item -> nameOf(item).toLowerCase(Locale.ROOT)));
    }

    public Parameters without(String name) {
        return new Parameters(items.stream()
                .filter(item -> !nameOf(item).equalsIgnoreCase(name))
                .toList());
    }

    /** Each item after a semicolon. */
    @Override
    public String toString() {
        return items.stream().map(item -> ";" + item).collect(Collectors.joining());
    }

    private static String nameOf(String item) {
        int equals = item.indexOf('=');
        return equals < 0 ? item : Syntax.BLANK.trimFrom(item.substring(0, equals));
    }
}
