package org.imstier.lab.inspect;

import java.io.PrintStream;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.imstier.common.data.Text;
import org.imstier.lab.stack.LocalStack;
import org.imstier.lab.stack.ProcessStatus;
import org.imstier.lab.support.LabException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** What the console shows, for a terminal. */
public record Inspection(MasterOptions options, Supplier<LocalStack> local, PrintStream out) {
    private static final Set<String> HEALTHY = Set.of("READY", "STOPPED");

    /** @return whether all is ready */
    public boolean status() {
        if (!options.isRemote()) {
            return localStatus();
        }
        JsonNode status = options.master(local).get("status");
        print(status, StatusText::print);
        Map<String, Set<String>> states = status.path("nodes")
                .valueStream()
                .collect(Collectors.groupingBy(
                        node -> node.path("service").asString(),
                        Collectors.mapping(node -> node.path("state").asString(), Collectors.toSet())));
        return states.containsKey("pdf-service")
                && states.values().stream().allMatch(its -> its.contains("READY") && HEALTHY.containsAll(its));
    }

    /** The trace knows the names that a pin does not, such as a Call-ID. */
    public void ue(String typed) {
        MasterClient master = options.master(local);
        JsonNode trace = master.get("ues", typed, "trace");
        String name = trace.path("subject").asString();
        ObjectNode ue = (ObjectNode) master.find("ues", name)
                .orElseThrow(() -> new LabException(Text.printable(typed)
                        + " has no registration, call or context now; tier trace shows its past"));
        ue.set("names", trace.path("names"));
        ue.set("sessions", master.get("ues", name, "sessions").path("items"));
        print(ue, UeText::print);
    }

    public void trace(String typed) {
        print(options.master(local).get("ues", typed, "trace"), TraceText::print);
    }

    /** The processes are shown also when there is no master to ask. */
    private boolean localStatus() {
        List<ProcessStatus> processes = local.get().status();
        boolean canAsk = processes.stream()
                .filter(process ->
                        Set.of("master", LocalStack.ONE_PROCESS, "redis").contains(process.name()))
                .noneMatch(process -> process.pid() == null || process.state().endsWith("its start"));
        ObjectNode status = canAsk
                ? (ObjectNode) options.master(local).get("status")
                : JsonMapper.shared().createObjectNode();
        status.set("processes", JsonMapper.shared().valueToTree(processes));
        print(status, (all, stream) -> {
            processes.forEach(stream::println);
            if (canAsk) {
                stream.println();
                StatusText.print(all, stream);
            }
        });
        return processes.stream().allMatch(process -> process.state().equals(ProcessStatus.READY));
    }

    private void print(JsonNode answer, BiConsumer<JsonNode, PrintStream> asText) {
        if (options.json) {
            out.println(answer.toPrettyString());
        } else {
            asText.accept(answer, out);
        }
    }
}
