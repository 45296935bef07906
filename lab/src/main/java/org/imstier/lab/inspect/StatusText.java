package org.imstier.lab.inspect;

import java.io.PrintStream;
import java.util.Locale;
import tools.jackson.databind.JsonNode;

/** The answer of {@code GET /status} as tables. */
final class StatusText {
    private StatusText() {}

    static void print(JsonNode status, PrintStream out) {
        Columns nodes = new Columns("NODE", "SERVICE", "STATE", "CALLS/MIN", "REFUSALS/MIN", "WAITING FOR");
        Columns peers = new Columns("PEER", "PROTOCOL", "SEEN BY", "STATE", "PROFILE", "LAST ERROR");
        int perMinute = 60 / status.path("intervalSeconds").asInt();
        for (JsonNode node : status.path("nodes")) {
            nodes.add(
                    node.path("name"),
                    node.path("service"),
                    lower(node.path("state")),
                    sumOfLast(perMinute, node.path("calls")),
                    sumOfLast(perMinute, node.path("refusals")),
                    node.path("waitingFor"));
            if (!node.path("state").asString().equals("SILENT")) {
                node.path("peers")
                        .forEach(peer -> peers.add(
                                peer.path("name"),
                                peer.path("protocol"),
                                node.path("name"),
                                peer.path("up").asBoolean() ? "up" : "down",
                                peer.path("profile"),
                                Columns.text(peer.path("lastErrorAt")).replaceFirst("\\.\\d+", "") + " "
                                        + Columns.text(peer.path("lastError"))));
            }
        }
        Columns pdfs = new Columns("PDF", "STATE", "PINS", "WEIGHT", "POLICY FILE");
        status.path("pdfs")
                .forEach(pdf -> pdfs.add(
                        pdf.path("identity"),
                        (pdf.path("live").asBoolean() ? "live" : "not live")
                                + (pdf.path("drained").asBoolean() ? ", drained" : ""),
                        pdf.path("pins"),
                        pdf.path("weight"),
                        pdf.at("/policy/fault").isNull()
                                ? pdf.at("/policy/digest")
                                : "refused: " + Columns.text(pdf.at("/policy/fault"))));
        nodes.print(out);
        out.println();
        pdfs.print(out);
        out.println();
        peers.print(out);
    }

    static String lower(JsonNode constant) {
        return Columns.text(constant).toLowerCase(Locale.ROOT).replace('_', ' ');
    }

    private static long sumOfLast(int count, JsonNode counts) {
        return counts.valueStream()
                .skip(Math.max(0, counts.size() - count))
                .mapToLong(JsonNode::asLong)
                .sum();
    }
}
