package org.imstier.system.rest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.common.collect.Maps;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.imstier.gtp.tft.TftOperation;
import org.imstier.lab.sim.LabUe;
import org.imstier.lab.sim.PhoneCall;
import org.imstier.system.support.Api;
import org.imstier.system.support.Lab;
import org.imstier.system.support.Network;
import org.imstier.system.support.RawDiameter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import tools.jackson.databind.JsonNode;

/** What the services report of themselves, and what the shipped dashboard and alerts make of it. */
@ExtendWith(Lab.class)
class MonitoringIT {
    private static final int MASTER = 8080;
    private static final int GATEWAY = 18085;

    @RegisterExtension
    final Network network = new Network();

    @Test
    void theStatusHasEachNodeAndEachPeersLastError() throws Exception {
        network.attached();
        new RawDiameter("fleeting").close();
        Api api = new Api();

        await().untilAsserted(() -> {
            Map<String, JsonNode> nodes = Maps.uniqueIndex(
                    api.get("/status").path("nodes"), node -> node.path("name").asString());
            assertThat(List.of(
                            "master.ims.test",
                            "pdf-1.ims.test",
                            "pdf-2.ims.test",
                            "gateway.ims.test",
                            "p-cscf.ims.test",
                            "127.0.0.1:18084"))
                    .allSatisfy(name ->
                            assertThat(nodes.get(name).path("state").asString()).isEqualTo("READY"));
            assertThat(peersOf(nodes.get("gateway.ims.test"))).anyMatch(peer -> peer.startsWith("GTP 127.0.0.3 true"));
            assertThat(peersOf(nodes.get("master.ims.test")))
                    .anyMatch(peer -> peer.matches("Diameter fleeting.* false the peer has closed the connection"));
        });
    }

    @Test
    void theMetricsCountWhatHappensAndHaveAllThatIsPlottedOrAlertedOn() throws Exception {
        String refused =
                "tier_requests_total{application=\"gateway-adapter\",direction=\"in\",protocol=\"GTP\",refused=\"true\",request=\"Create PDP Context Request\",result=\"209\"}";
        double before = valueOf(refused, scrape(GATEWAY));
        LabUe alice = network.registered();
        PhoneCall call = alice.call(network.registered(), 5000);
        network.attached()
                .station()
                .activate(
                        Network.MEDIA,
                        Network.GREEDY,
                        Network.tft(TftOperation.CREATE_NEW_TFT, call.caller().token()));
        call.hangUp();

        assertThat(valueOf(refused, scrape(GATEWAY))).isEqualTo(before + 1);
        String all = scrape(MASTER) + scrape(GATEWAY) + scrape(18082) + scrape(18084);
        String uses = Files.readString(Lab.HOME.resolve("helm/files/alerts.yaml"))
                + Files.readString(Lab.HOME.resolve("helm/files/dashboard.json"));
        assertThat(namesIn(uses)).hasSizeGreaterThan(15).isSubsetOf(namesIn(all));
        assertThat(Files.readString(Lab.HOME.resolve("docs/guides/operate.md")))
                .contains(Pattern.compile("(?m)^# TYPE (tier_\\w+)(?<!_max) ")
                        .matcher(all)
                        .results()
                        .map(type -> type.group(1))
                        .toList());
        assertThat(get(MASTER, "wrong").statusCode()).isEqualTo(401);
    }

    private static List<String> peersOf(JsonNode node) {
        return node.path("peers")
                .valueStream()
                .map(peer -> Stream.of("protocol", "name", "up", "lastError")
                        .map(field -> peer.path(field).asString(""))
                        .collect(Collectors.joining(" ")))
                .toList();
    }

    private static Set<String> namesIn(String text) {
        return Pattern.compile("\\b(tier|jvm|process)_\\w+")
                .matcher(text)
                .results()
                .map(MatchResult::group)
                .collect(Collectors.toSet());
    }

    private static double valueOf(String series, String scrape) {
        return scrape.lines()
                .filter(line -> line.startsWith(series))
                .mapToDouble(line -> Double.parseDouble(line.substring(series.length())))
                .sum();
    }

    private static String scrape(int port) throws Exception {
        HttpResponse<String> response =
                get(port, Lab.secret(port == MASTER || port == GATEWAY ? "api-key" : "internal-key"));
        assertThat(response.statusCode()).isEqualTo(200);
        return response.body();
    }

    private static HttpResponse<String> get(int port, String key) throws Exception {
        return HttpClient.newBuilder()
                .proxy(HttpClient.Builder.NO_PROXY)
                .build()
                .send(
                        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + "/actuator/prometheus"))
                                .header("Authorization", "Bearer " + key)
                                .build(),
                        HttpResponse.BodyHandlers.ofString());
    }
}
