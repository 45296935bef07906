package org.imstier.system.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import tools.jackson.databind.JsonNode;

/** A policy file that the stack's PDFs have until this is closed. */
public final class PolicyInForce implements AutoCloseable {
    private final Api api = new Api();

    public PolicyInForce(String text) throws IOException {
        this(text.getBytes(UTF_8));
    }

    public PolicyInForce(byte[] content) throws IOException {
        save(content);
    }

    /** Returns when each PDF has judged the file. */
    public void save(byte[] content) throws IOException {
        List<JsonNode> before = statuses();
        Files.write(Lab.stack().data().policyFile(), content);
        await().atMost(Duration.ofMinutes(2)).until(() -> Collections.disjoint(statuses(), before));
    }

    /** Why each PDF that has refused the file has. */
    public List<String> faults() {
        return statuses().stream()
                .map(status -> status.path("fault"))
                .filter(JsonNode::isString)
                .map(JsonNode::asString)
                .toList();
    }

    @Override
    public void close() throws IOException {
        save(new byte[0]);
    }

    private List<JsonNode> statuses() {
        return api.get("/pdfs")
                .path("items")
                .valueStream()
                .filter(pdf -> pdf.path("live").asBoolean())
                .map(pdf -> pdf.path("policy"))
                .toList();
    }
}
