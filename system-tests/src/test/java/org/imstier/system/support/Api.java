package org.imstier.system.support;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.imstier.common.concurrent.Futures;
import org.imstier.lab.support.RestClient;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** Calls the master's REST interface, and holds every exchange against the OpenAPI description that it serves. */
public final class Api {
    private static final HttpClient HTTP = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .proxy(HttpClient.Builder.NO_PROXY)
            .build();
    private static final SchemaRegistry SCHEMAS = SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12);

    private final String root;
    private final JsonNode description;
    private String credential = Lab.stack().data().apiKey();

    /** A response, with its body read as JSON. */
    public record Reply(int status, JsonNode body) {
        /** The body of a success. */
        @CanIgnoreReturnValue
        public JsonNode ok() {
            assertThat(status).as("%s", body).isBetween(200, 204);
            return body;
        }

        public String problem() {
            return status + " " + body.path("detail").asString();
        }
    }

    /** A gateway's event stream. */
    public record Events(Stream<String> source, BlockingQueue<String> lines) implements AutoCloseable {
        /** The fields of the next event. */
        public Map<String, String> next() throws InterruptedException {
            Map<String, String> fields = new HashMap<>();
            while (fields.size() < 3) {
                String line = requireNonNull(lines.poll(10, TimeUnit.SECONDS), "no event came");
                if (line.indexOf(':') > 0) {
                    fields.put(line.substring(0, line.indexOf(':')), line.substring(line.indexOf(':') + 1));
                }
            }
            return fields;
        }

        @Override
        public void close() {
            source.close();
        }
    }

    public Api() {
        this(RestClient.ROOT);
    }

    public Api(String root) {
        this(root, root);
    }

    /** For a gateway, whose routes a master describes. */
    public Api(String root, String master) {
        this.root = root;
        this.description = RestClient.get(
                        URI.create(master + "/openapi.json"), Lab.stack().data().apiKey())
                .body();
    }

    /** From now on it calls with this key or JWT. */
    @CanIgnoreReturnValue
    public Api as(String changed) {
        credential = changed;
        return this;
    }

    public JsonNode get(String path) {
        return call("GET", path, null).ok();
    }

    /** @param body JSON in which ' stands for ", or null */
    public Reply call(String method, String path, String body, String... headers) {
        String json = body == null ? null : body.replace('\'', '"');
        HttpRequest.Builder request = request(path, headers)
                .timeout(Duration.ofSeconds(15))
                .method(
                        method,
                        json == null ? HttpRequest.BodyPublishers.noBody() : HttpRequest.BodyPublishers.ofString(json));
        HttpResponse<String> response = HTTP.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString())
                .join();
        Reply reply = new Reply(response.statusCode(), JsonMapper.shared().readTree(response.body()));

        JsonNode operation = operation(method, path);
        if (json != null && reply.status() < 300) {
            check(
                    resolved(operation.path("requestBody"))
                            .path("content")
                            .path("application/json")
                            .path("schema"),
                    JsonMapper.shared().readTree(json));
        }
        JsonNode described = resolved(operation
                .path("responses")
                .required(reply.status() < 300 ? Integer.toString(reply.status()) : "default"));
        if (reply.status() != 204) {
            check(
                    described
                            .path("content")
                            .required(response.headers()
                                    .firstValue("Content-Type")
                                    .orElseThrow())
                            .path("schema"),
                    reply.body());
        }
        return reply;
    }

    public Events follow(String gateway, String... headers) {
        Stream<String> source = HTTP.sendAsync(
                        request("/gateways/" + gateway + "/events", headers).build(),
                        HttpResponse.BodyHandlers.ofLines())
                .orTimeout(10, TimeUnit.SECONDS)
                .join()
                .body();
        Events events = new Events(source, new LinkedBlockingQueue<>());
        Futures.detach(
                CompletableFuture.runAsync(
                        () -> source.forEach(events.lines()::add),
                        task -> new DefaultThreadFactory("events", true)
                                .newThread(task)
                                .start()),
                closed -> {});
        return events;
    }

    /** The data of a decision or a revocation. */
    public JsonNode dataOf(Map<String, String> event) {
        JsonNode data = JsonMapper.shared().readTree(event.get("data"));
        check(description.at("/components/schemas/DecisionEvent"), data);
        return data;
    }

    public JsonNode checked(String schema, JsonNode data) {
        check(description.requiredAt("/components/schemas/" + schema), data);
        return data;
    }

    private HttpRequest.Builder request(String path, String... headers) {
        HttpRequest.Builder request =
                HttpRequest.newBuilder(URI.create(root + path)).header("Authorization", "Bearer " + credential);
        return headers.length == 0 ? request : request.headers(headers);
    }

    private JsonNode operation(String method, String path) {
        return description
                .path("paths")
                .propertyStream()
                .filter(described -> path.matches(described.getKey().replaceAll("\\{\\w+}", "[^/?]+") + "(\\?.*)?"))
                .findFirst()
                .orElseThrow()
                .getValue()
                .required(method.toLowerCase(Locale.ROOT));
    }

    private JsonNode resolved(JsonNode node) {
        return node.has("$ref")
                ? description.requiredAt(node.path("$ref").asString().substring(1))
                : node;
    }

    private void check(JsonNode schema, JsonNode value) {
        ObjectNode whole = ((ObjectNode) schema).deepCopy();
        whole.set("$defs", description.at("/components/schemas"));
        assertThat(SCHEMAS.getSchema(whole.toString().replace("#/components/schemas", "#/$defs"))
                        .validate(value))
                .as("%s", value)
                .isEmpty();
    }
}
