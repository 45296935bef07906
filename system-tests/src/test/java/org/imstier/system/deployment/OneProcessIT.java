package org.imstier.system.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.util.Map;
import org.imstier.lab.sim.LabUe;
import org.imstier.lab.sim.PhoneCall;
import org.imstier.policy.token.AuthorizationToken;
import org.imstier.policy.token.TokenForm;
import org.imstier.system.support.Child;
import org.imstier.system.support.Lab;
import org.imstier.system.support.Network;
import org.imstier.system.support.RawDiameter;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;

/**
 * The shared stack's data under {@code up --one-process}. It needs the ports, so it runs after the other users of that
 * stack.
 */
@Order(Order.DEFAULT + 2)
@ExtendWith(Lab.class)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class OneProcessIT {

    @RegisterExtension
    final Network network = new Network();

    @AfterAll
    static void down() {
        Lab.stop();
    }

    @Test
    @Order(1)
    void oneProcessTakesOverACallOfTheSeparateOnes() throws Exception {
        LabUe alice = network.registered();
        PhoneCall call = Network.boundCall(alice, network.registered(), 5000);
        assertThat(tier(1, "up", "--one-process")).contains("running without --one-process; run ./tier down first");

        tier(0, "down");
        Files.writeString(Lab.stack().data().root().resolve("pdf-service.yml"), "tier.pdf.token-form: compact");
        // Several loops are the default only with four cores or more.
        Lab.stack().data().writeSettings("""
tier.pdf.token-form: full
tier.gateway.apns.mine.ipv4-pool: 127.47.0.0/24
tier.load.loops: 2
""");
        tier(0, "up", "--one-process");

        assertCallGoesOn(alice, call);
        assertThat(tier(0, "status"))
                .containsPattern("tier +ready +pid \\d+ .*:3868.*:2123.*:5060")
                .contains("pdf-2.ims.test");
        assertThat(Lab.stack().data().root().toFile().list((folder, name) -> name.endsWith(".pid")))
                .containsExactlyInAnyOrder("redis.pid", "core.pid", "tier.pid");
    }

    @Test
    @Order(2)
    void eachServiceHasItsOwnSettingsKeysAndMetrics() throws Exception {
        PhoneCall call = Network.boundCall(network.registered(), network.registered(), 5000);

        assertThat(AuthorizationToken.fromHex(call.caller().token().toHex()).form())
                .isEqualTo(TokenForm.COMPACT);
        assertThat(metrics(18085, "api-key"))
                .contains("application=\"gateway-adapter\"", "mine")
                .doesNotContain("pdf-service");
        assertThat(metrics(18082, "api-key")).contains("401");
        assertThat(metrics(18082, "internal-key")).contains("application=\"pdf-service\"");
        call.hangUp();
    }

    @Test
    @Order(3)
    void theServicesShareAConnectionToRedisAndHaveNoneToTheMaster() throws Exception {
        assertThat(Child.start("ss", "-Htn", "state", "established", "dport", "=", ":3868")
                        .exitsWith(0))
                .isEmpty();
        // The other is that of the blocking template.
        assertThat(Child.start("ss", "-Htnp", "state", "established", "dport", "=", ":16390")
                        .exitsWith(0)
                        .lines())
                .filteredOn(socket -> socket.contains(
                        "pid=" + Lab.stack().process("tier").orElseThrow().pid() + ","))
                .hasSizeBetween(1, 2);
    }

    @Test
    @Order(4)
    void aPeerCannotTakeTheNameOfAServiceInTheProcess() throws Exception {
        Socket socket = new Socket(InetAddress.getLoopbackAddress(), RawDiameter.MASTER_PORT);

        assertThat(RawDiameter.verdictOn("pdf-1.ims.test", socket))
                .startsWith("3010")
                .contains("is a service of this process");

        assertThat(Lab.log("tier")).doesNotContain("is closed");
    }

    @Test
    @Order(5)
    void theSeparateProcessesTakeOverACallOfTheOne() throws Exception {
        LabUe alice = network.registered();
        PhoneCall call = Network.boundCall(alice, network.registered(), 5000);

        tier(0, "down");
        tier(0, "up");

        assertCallGoesOn(alice, call);
        assertThat(Lab.log("tier")).doesNotContain(" ERROR ");
    }

    private static void assertCallGoesOn(LabUe caller, PhoneCall call) {
        assertThat(Network.contexts(caller.address())).containsEntry(Network.MEDIA.value(), 40_600L);
        call.hangUp();
        assertThat(caller.station().expectDelete().nsapi()).isEqualTo(Network.MEDIA);
    }

    private static String metrics(int port, String key) throws Exception {
        HttpRequest request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + "/actuator/prometheus"))
                .header("Authorization", "Bearer " + Lab.secret(key))
                .build();
        return HttpClient.newHttpClient()
                .send(request, HttpResponse.BodyHandlers.ofString())
                .body();
    }

    @CanIgnoreReturnValue
    private static String tier(int status, String... arguments) throws Exception {
        try (Child child =
                new Child(Map.of("TIER_DATA", Lab.stack().data().root().toString()), Lab.tierCommand(arguments))) {
            return child.exitsWith(status);
        }
    }
}
