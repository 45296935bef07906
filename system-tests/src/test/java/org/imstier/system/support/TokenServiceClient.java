package org.imstier.system.support;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;

/** Calls {@link ExtraService#tokenService} directly, and not through a master. */
public record TokenServiceClient(HttpClient http, String scheme, String key) {
    public static final TokenServiceClient OPERATOR = new TokenServiceClient(
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build(), "http", ExtraService.TOKEN_KEY);

    public TokenServiceClient withKey(String other) {
        return new TokenServiceClient(http, scheme, other);
    }

    public HttpResponse<String> get(String path) {
        return send("GET", path, "");
    }

    /** The body is called a form, as curl calls it. */
    public HttpResponse<String> send(String method, String path, String body) {
        HttpRequest.Builder request = HttpRequest.newBuilder(
                        URI.create(scheme + "://127.0.0.1:" + ExtraService.TOKEN_PORT + path))
                .timeout(Duration.ofSeconds(20))
                .header("Content-Type", "application/x-www-form-urlencoded")
                .method(method, HttpRequest.BodyPublishers.ofString(body));
        if (!key.isEmpty()) {
            request.header("Authorization", "Bearer " + key);
        }
        return http.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString())
                .join();
    }

    /** Stores a group under a new name, and returns the status. */
    public int putGroup(String name) {
        return send("PUT", "/api/v1/groups/" + name, "{\"uri\": \"sip:" + name + "@ims.test\", \"members\": []}")
                .statusCode();
    }
}
