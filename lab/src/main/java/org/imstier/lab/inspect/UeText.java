package org.imstier.lab.inspect;

import java.io.PrintStream;
import java.util.function.Function;
import tools.jackson.databind.JsonNode;

/** A subscriber's calls and contexts, with their flows. */
final class UeText {
    private UeText() {}

    static void print(JsonNode ue, PrintStream out) {
        Columns facts = new Columns();
        facts.add("names", ue.path("names"));
        facts.add("pdf", ue.path("pdf"));
        facts.add("registrations", ue.path("registrationCount"));
        ue.path("connections")
                .forEach(connection -> facts.add(
                        "gateway",
                        text(connection, "gateway") + ", " + text(connection, "addresses") + " on APN "
                                + text(connection, "apn")));
        facts.print(out);
        for (JsonNode call : ue.path("sessions")) {
            out.printf(
                    "%ncall %s, %s, %s%n",
                    text(call, "id"), StatusText.lower(call.path("state")), text(call, "reason"));
            printFlows(call, flow -> "(" + text(flow, "component") + "," + text(flow, "flow") + ")", out);
        }
        for (JsonNode context : ue.path("contexts")) {
            out.printf(
                    "%ncontext %s, %s%s%n",
                    context.path("nsapi").isNull() ? "without an NSAPI" : "NSAPI " + text(context, "nsapi"),
                    StatusText.lower(context.path("state")),
                    context.path("flows").isEmpty()
                            ? ""
                            : ", decision " + text(context, "decisionVersion") + ": " + qosOf(context));
            printFlows(context, flow -> text(flow, "name"), out);
        }
    }

    private static void printFlows(JsonNode owner, Function<JsonNode, String> name, PrintStream out) {
        Columns flows = new Columns();
        owner.path("flows")
                .forEach(flow -> flows.add(
                        "", name.apply(flow), StatusText.lower(flow.path("gate")), qosOf(flow), flow.path("filters")));
        flows.print(out);
    }

    private static String qosOf(JsonNode owner) {
        return "QCI " + text(owner, "qci") + ", " + text(owner, "uplinkBps") + "/" + text(owner, "downlinkBps")
                + " bit/s";
    }

    private static String text(JsonNode owner, String field) {
        return Columns.text(owner.path(field));
    }
}
