package org.imstier.lab.inspect;

import com.google.common.base.Strings;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.imstier.common.data.Text;
import tools.jackson.databind.JsonNode;

/** Rows of text, aligned. What comes from a master is made printable, so that it cannot drive the terminal. */
final class Columns {
    private final List<List<String>> rows = new ArrayList<>();

    Columns(String... headings) {
        if (headings.length > 0) {
            rows.add(List.of(headings));
        }
    }

    static String text(JsonNode value) {
        if (value.isArray()) {
            return value.valueStream().map(Columns::text).collect(Collectors.joining(", "));
        }
        return Text.printable(value.asString(""));
    }

    /** @param cells JSON values, or text that is printable */
    void add(Object... cells) {
        rows.add(Stream.of(cells)
                .map(cell -> cell instanceof JsonNode value ? text(value) : cell.toString())
                .toList());
    }

    void print(PrintStream out) {
        Map<Integer, Integer> widths = new HashMap<>();
        rows.forEach(row -> IntStream.range(0, row.size())
                .forEach(column -> widths.merge(column, row.get(column).length(), Math::max)));
        rows.forEach(row -> out.println(IntStream.range(0, row.size())
                .mapToObj(column -> Strings.padEnd(row.get(column), widths.getOrDefault(column, 0), ' '))
                .collect(Collectors.joining("  "))
                .stripTrailing()));
    }
}
