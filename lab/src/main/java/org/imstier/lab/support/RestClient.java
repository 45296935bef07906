package org.imstier.lab.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Calls the HTTP ports of the local stack. */
public record RestClient(String apiKey) {
    public static final String ROOT = "http://127.0.0.1:8080/api/v1";

    public static final String GATEWAY_ROOT = "http://127.0.0.1:18085/api/v1";
    private static final Duration TIMEOUT = Duration.ofSeconds(10);
    private static final HttpClient HTTP = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .proxy(HttpClient.Builder.NO_PROXY)
            .connectTimeout(TIMEOUT)
            .build();

    /** A response with its JSON body. */
    public record Reply(int status, JsonNode body) {}

    /** {@code GET /ues/{ue}}. */
    public Reply ue(Object ue) {
        return get(URI.create(ROOT + "/ues/" + segment(ue.toString())), apiKey);
    }

    /** @param path under {@link #ROOT} */
    public Reply put(String path, Object body) {
        return send(
                HttpRequest.newBuilder(URI.create(ROOT + path))
                        .PUT(HttpRequest.BodyPublishers.ofString(
                                JsonMapper.shared().writeValueAsString(body))),
                apiKey);
    }

    /** Returns once the stream is open. */
    public EventReader follow(URI uri) {
        HttpRequest request = HttpRequest.newBuilder(uri)
                .header("Authorization", "Bearer " + apiKey)
                .build();
        return new EventReader(HTTP.sendAsync(request, HttpResponse.BodyHandlers.ofLines())
                .orTimeout(TIMEOUT.toMillis(), TimeUnit.MILLISECONDS)
                .join()
                .body());
    }

    /** @throws UncheckedIOException if nothing answers */
    public static Reply get(URI uri, @Nullable String key) {
        return send(HttpRequest.newBuilder(uri), key);
    }

    /** Text as one segment of a path. */
    public static String segment(String text) {
        return URLEncoder.encode(text, UTF_8).replace("+", "%20");
    }

    private static Reply send(HttpRequest.Builder request, @Nullable String key) {
        request.timeout(TIMEOUT);
        if (key != null) {
            request.header("Authorization", "Bearer " + key);
        }
        try {
            HttpResponse<String> response = HTTP.send(request.build(), HttpResponse.BodyHandlers.ofString());
            return new Reply(response.statusCode(), JsonMapper.shared().readTree(response.body()));
        } catch (IOException e) {
            throw new UncheckedIOException(request.build().uri() + " did not answer", e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new LabException("interrupted", e);
        }
    }

    @Override
    public String toString() {
        return ROOT;
    }
}
