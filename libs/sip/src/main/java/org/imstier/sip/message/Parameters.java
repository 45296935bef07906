package org.imstier.sip.message;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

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
        return indexOf(name) >= 0;
    }

    /** A parameter's value without its quotes; the empty string for a name without a value. */
    public Optional<String> get(String name) {
        int index = indexOf(name);
        if (index < 0) {
            return Optional.empty();
        }
        String item = items.get(index);
        int equals = item.indexOf('=');
        return Optional.of(equals < 0 ? "" : Syntax.unquote(Syntax.trimmed(item, equals + 1, item.length())));
    }

    /** @param value as it is to be written */
    public Parameters with(String name, String value) {
        List<String> changed = new ArrayList<>(items);
        int index = indexOf(name);
        if (index < 0) {
            changed.add(name + "=" + value);
        } else {
            changed.set(index, name + "=" + value);
        }
        return new Parameters(changed);
    }

    public Parameters without(String name) {
        if (!has(name)) {
            return this;
        }
        List<String> kept = new ArrayList<>(items);
        kept.removeIf(item -> isNamed(item, name));
        return new Parameters(kept);
    }

    /** Each item after a semicolon. */
    @Override
    public String toString() {
        return items.isEmpty() ? "" : ";" + String.join(";", items);
    }

    private int indexOf(String name) {
        for (int i = 0; i < items.size(); i++) {
            if (isNamed(items.get(i), name)) {
                return i;
            }
        }
        return -1;
    }

    private static boolean isNamed(String item, String name) {
        int after = Syntax.skipBlanks(item, name.length());
        return (after == item.length() || (after < item.length() && item.charAt(after) == '='))
                && (item.startsWith(name) || item.regionMatches(true, 0, name, 0, name.length()));
    }
}
