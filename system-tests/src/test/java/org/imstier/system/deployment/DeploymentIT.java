package org.imstier.system.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import java.io.IOException;
import java.net.URI;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import org.imstier.common.net.IpAddress;
import org.imstier.lab.core.LabCore;
import org.imstier.lab.sim.LabUe;
import org.imstier.lab.sim.PhoneCall;
import org.imstier.lab.sim.Sgsn;
import org.imstier.lab.support.RestClient;
import org.imstier.system.support.Chart;
import org.imstier.system.support.ChartPods;
import org.imstier.system.support.ComposeServices;
import org.imstier.system.support.Containers;
import org.imstier.system.support.Network;
import org.imstier.system.support.Sgsns;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.json.JsonMapper;

/** Calls through what the chart and the Compose file render, run from the image's file system on loopback addresses. */
@Order(Order.DEFAULT + 1)
class DeploymentIT {
    @ParameterizedTest
    @CsvSource({"loopback, master, gateway-a, p-cscf", "one-process, all-in-one, all-in-one, all-in-one"})
    void whatTheChartRendersCarriesACall(String values, String master, String gateway, String pCscf) throws Exception {
        try (Containers pods = new Containers("helm-" + values)) {
            ChartPods installed = new ChartPods(Chart.with(values), pods);
            pods.start(new Containers.Spec(
                    "core",
                    "127.60.0.200",
                    List.of("-cp", "lab.jar", LabCore.class.getName(), "127.60.0.200"),
                    Map.of(),
                    Map.of()));
            call(pods, installed.addressOf(master), installed.addressOf(gateway), installed.secret("api-key"), 5);
            assertLogsAsJson(pods.logOf(pCscf));
            assertThat(pods.mappedBy(pCscf)).contains("all-in-one.jsa");
        }
    }

    @ParameterizedTest
    @Tag("long")
    @CsvSource({
        "docker-compose.yml, gateway, p-cscf",
        "docker-compose.yml docker-compose.one-process.yml, master, master"
    })
    void whatComposeRendersCarriesACall(String files, String gateway, String pCscf) throws Exception {
        try (Containers containers = new Containers("compose")) {
            ComposeServices project =
                    new ComposeServices(containers, Splitter.on(' ').splitToList(files));
            call(containers, project.addressOf("master"), project.addressOf(gateway), project.secret("api-key"), 6);
            assertLogsAsJson(containers.logOf(pCscf));
        }
    }

    private static void call(Containers containers, String master, String gateway, String key, int nodes)
            throws IOException {
        String root = "http://" + master + ":8080/api/v1";
        containers.await(() -> assertThat(
                        RestClient.get(URI.create(root + "/status"), key).body().path("nodes"))
                .hasSize(nodes)
                .allMatch(node -> node.path("state").asString().equals("READY")));
        try (Sgsn sgsn = new Sgsn(
                IpAddress.of("127.0.0.70"), Sgsns.toward(IpAddress.of(gateway)), event -> {}, Clock.systemUTC())) {
            sgsn.open();
            try (LabUe alice = LabUe.attach(sgsn, "alice", 1, event -> {});
                    LabUe bob = LabUe.attach(sgsn, "bob", 2, event -> {})) {
                alice.phone().register(600);
                bob.phone().register(600);
                PhoneCall call = Network.boundCall(alice, bob, 5000);
                assertThat(RestClient.get(URI.create(root + "/ues/sip:alice@ims.test"), key)
                                .body()
                                .at("/contexts/1/uplinkBps")
                                .asInt())
                        .isEqualTo(40_600);
                assertThat(RestClient.get(URI.create(root + "/groups"), key).status())
                        .isEqualTo(200);
                call.hangUp();
                assertThat(alice.station().expectDelete().nsapi()).isEqualTo(Network.MEDIA);
            }
        }
    }

    private static void assertLogsAsJson(String ofThePCscf) {
        assertThat(ofThePCscf
                        .lines()
                        .filter(line -> line.contains("is registered"))
                        .map(JsonMapper.shared()::readTree))
                .anyMatch(line -> line.path("subscriber").asString().contains("sip:alice@ims.test"));
    }
}
