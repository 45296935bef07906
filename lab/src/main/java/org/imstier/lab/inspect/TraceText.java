package org.imstier.lab.inspect;

import java.io.PrintStream;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import tools.jackson.databind.JsonNode;

/** A trace, with a line for each event and one for its reason. A refusal is marked with an exclamation mark. */
final class TraceText {
    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("HH:mm:ss.SSS", Locale.ROOT).withZone(ZoneOffset.UTC);

    private TraceText() {}

    static void print(JsonNode trace, PrintStream out) {
        out.printf("%s%n%n", Columns.text(trace.path("names")));
        Columns events = new Columns("", "TIME (UTC)", "", "FROM", "TO", "WHAT, AND WHY");
        for (JsonNode event : trace.path("events")) {
            events.add(
                    event.path("kind").asString().equals("REFUSAL") ? "!" : "",
                    TIME.format(Instant.parse(event.path("time").asString())),
                    event.path("protocol"),
                    shortName(event.path("from")),
                    shortName(event.path("to")),
                    event.path("summary"));
            if (!event.path("reason").asString().isEmpty()) {
                events.add("", "", "", "", "", "  " + Columns.text(event.path("reason")));
            }
        }
        events.print(out);
    }

    private static String shortName(JsonNode node) {
        return Columns.text(node).replaceFirst("^([^ .]+)\\.[^ ]*$", "$1");
    }
}
