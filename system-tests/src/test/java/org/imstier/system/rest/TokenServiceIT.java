package org.imstier.system.rest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.imstier.system.support.ExtraService;
import org.imstier.system.support.Lab;
import org.imstier.system.support.RedisServers;
import org.imstier.system.support.TokenServiceClient;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** token-service's own port, which is a servlet container's and has to behave as the other services' ports do. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class TokenServiceIT {
    private static final String READER = "the-readers-own-key";
    private static final String HASTY = "the-hasty-callers-key";

    @TempDir
    static Path folder;

    private static RedisServers servers;
    private static ExtraService service;
    private static TokenServiceClient operator;

    @BeforeAll
    static void start() throws Exception {
        Files.createDirectories(Lab.WORK);
        servers = new RedisServers(folder);
        servers.start(16441);
        service = ExtraService.tokenService(Stream.concat(
                servers.springSsl(),
                Stream.of(
                        "spring.data.redis.url=rediss://:" + RedisServers.IN_URI + "@127.0.0.1:16441",
                        "server.ssl.bundle=redis",
                        "tier.http.rate=20",
                        "tier.http.clients[0].name=reader",
                        "tier.http.clients[0].role=read-only",
                        "tier.http.clients[0].key=" + READER,
                        "tier.http.clients[1].name=hasty",
                        "tier.http.clients[1].role=read-only",
                        "tier.http.clients[1].key=" + HASTY)));
        operator = new TokenServiceClient(
                HttpClient.newBuilder()
                        .sslContext(servers.certificates().toContext())
                        .build(),
                "https",
                ExtraService.TOKEN_KEY);
        await().atMost(Duration.ofSeconds(90))
                .ignoreExceptions()
                .until(() ->
                        operator.withKey("").get("/actuator/health/readiness").statusCode() == 200);
    }

    @AfterAll
    static void stop() throws IOException {
        try {
            service.close();
        } finally {
            servers.close();
        }
    }

    @Test
    void eachCallerGetsWhatItsRoleAllows() {
        HttpResponse<String> anonymous = operator.withKey("").get("/api/v1/keys");
        assertProblem(anonymous, 401, "send the header");
        assertThat(anonymous.headers().firstValue("WWW-Authenticate")).contains("Bearer");
        assertProblem(operator.withKey("nobodys-key-at-all").get("/api/v1/keys"), 401, "the key is wrong");

        TokenServiceClient reader = operator.withKey(READER);
        assertThat(reader.get("/api/v1/caller").body()).isEqualTo("{\"name\":\"reader\",\"role\":\"READ_ONLY\"}");
        assertProblem(reader.get("/internal/v1/keys"), 403, "does not allow");
        assertProblem(reader.get("/api/v1/../../internal/v1/keys"), 403, "does not allow");
        assertProblem(reader.send("POST", "/api/v1/keys/rotate", ""), 403, "does not allow");
        assertThat(operator.get("/internal/v1/keys").headers().firstValue("Cache-Control"))
                .contains("no-store");
    }

    @Test
    void aCallerAboveItsRateIsToldWhenToComeBack() {
        HttpResponse<String> refused = IntStream.range(0, 1_000)
                .mapToObj(attempt -> operator.withKey(HASTY).get("/api/v1/caller"))
                .filter(response -> response.statusCode() != 200)
                .findFirst()
                .orElseThrow();

        assertProblem(refused, 429, "above 20 requests a second");
        assertThat(refused.headers().firstValue("Retry-After")).contains("1");
    }

    @ParameterizedTest
    @CsvSource({
        "GET, /api/v1/nothing, 404, ''",
        "GET, /error, 404, ''",
        "DELETE, /api/v1/keys, 405, ''",
        "GET, /api/v1/groups/a%2Fb, 404, no group is named 'a/b'",
        "GET, /api/v1/groups/%00, 400, ''",
        "GET, /api/v1/groups?limit=0, 400, limit is a number",
        "GET, /api/v1/groups?cursor=%ff, 400, ''",
        "POST, /api/v1/tokens/explain, 400, needs a JSON object"
    })
    void everyFailureIsAProblem(String method, String path, int status, String detail) {
        assertProblem(operator.send(method, path, ""), status, detail);
    }

    @Test
    void aBodyIsBounded() {
        assertProblem(operator.send("PUT", "/api/v1/groups/big", " ".repeat(256 * 1024)), 400, "");
        assertProblem(operator.send("PUT", "/api/v1/groups/big", " ".repeat(256 * 1024 + 1)), 413, "262144");
    }

    @Test
    void aRequestIsInFlightUntilItIsAnsweredAndIsThenCounted() {
        assertThat(operator.putGroup("waiting")).isEqualTo(200);

        CompletableFuture<HttpResponse<String>> withoutPdf =
                CompletableFuture.supplyAsync(() -> operator.send("DELETE", "/api/v1/groups/waiting", ""));

        await().until(() -> metrics().contains("tier_requests_in_flight{application=\"token-service\"} 1.0"));
        assertProblem(withoutPdf.join(), 503, "no PDF has applied it");
        await().untilAsserted(() -> assertThat(metrics())
                .contains("tier_requests_in_flight{application=\"token-service\"} 0.0")
                .containsPattern("tier_requests_total.*request=\"DELETE\",result=\"503\"} 1.0"));
    }

    @Test
    @Order(Order.DEFAULT + 1)
    void aRequestInFlightIsAnsweredBeforeTheServiceStops() throws IOException {
        assertThat(operator.putGroup("last")).isEqualTo(200);
        CompletableFuture<HttpResponse<String>> withoutPdf =
                CompletableFuture.supplyAsync(() -> operator.send("DELETE", "/api/v1/groups/last", ""));
        await().until(() -> metrics().contains("tier_requests_in_flight{application=\"token-service\"} 1.0"));

        service.close();

        assertProblem(withoutPdf.join(), 503, "no PDF has applied it");
    }

    private static String metrics() {
        return operator.withKey(READER).get("/actuator/prometheus").body();
    }

    private static void assertProblem(HttpResponse<String> response, int status, String detail) {
        assertThat(response.statusCode()).as(response.body()).isEqualTo(status);
        assertThat(response.headers().firstValue("Content-Type")).contains("application/problem+json");
        JsonNode problem = JsonMapper.shared().readTree(response.body());
        assertThat(problem.propertyNames()).containsExactlyInAnyOrder("status", "title", "detail");
        assertThat(problem.get("detail").asString()).contains(detail);
    }
}
