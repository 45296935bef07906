package org.imstier.system.rest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import org.imstier.common.data.Octets;
import org.imstier.lab.sim.LabUe;
import org.imstier.lab.sim.PhoneCall;
import org.imstier.system.support.Api;
import org.imstier.system.support.Child;
import org.imstier.system.support.Lab;
import org.imstier.system.support.Network;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import tools.jackson.databind.JsonNode;

/** What an operator can do with keys and tokens. */
@ExtendWith(Lab.class)
class TokenIT {
    @RegisterExtension
    final Network network = new Network();

    private final Api api = new Api();

    @Test
    void aCallKeepsItsTokenThroughARotationAndLaterCallsGetTheNewKey() {
        LabUe alice = network.registered();
        LabUe bob = network.registered();
        Octets before = alice.call(bob, 5000).caller().token();
        JsonNode old = api.get("/keys").path("current");

        JsonNode keys = api.call("POST", "/keys/rotate", null).ok();

        assertThat(keys.path("current")).isNotEqualTo(old);
        assertThat(keys.path("retiring")).map(key -> key.path("id")).contains(old);
        await().pollInterval(Duration.ofSeconds(1)).untilAsserted(() -> {
            PhoneCall call = alice.call(bob, 6000);
            call.hangUp();
            assertThat(post("explain", call.caller().token()).path("keyId")).isEqualTo(keys.path("current"));
        });
        assertThat(post("explain", before).path("signatureValid").asBoolean()).isTrue();
        Network.bindAll(alice, before);
    }

    @Test
    void revokingATokenRemovesItsBearerAndEndsOnlyItsCall() {
        LabUe alice = network.registered();
        LabUe bob = network.registered();
        Octets token = Network.boundCall(alice, bob, 5000).caller().token();
        Octets other = alice.call(network.registered(), 6000).caller().token();
        assertThat(post("explain", token).path("ues").asInt()).isOne();

        assertThat(post("revoke", token).path("ues").asInt()).isZero();

        assertThat(alice.station().expectDelete().nsapi()).isEqualTo(Network.MEDIA);
        bob.phone().expectRequest("BYE");
        assertThat(alice.station()
                        .activate(Network.coveringAll(alice, token))
                        .cause()
                        .value())
                .isEqualTo(209);
        assertThat(String.join("\n", Network.trace(alice.address()))).contains("an operator has revoked it");
        assertThat(post("revoke", token).path("ues").asInt()).isZero();
        Network.bindAll(alice, other);
    }

    @Test
    void aTokenIsExplainedHoweverItWasPasted() throws Exception {
        String token = network.registered()
                .call(network.registered(), 5000)
                .caller()
                .token()
                .toHex();
        JsonNode explained = post("explain", Octets.fromHex(token));
        String forged = token.substring(0, token.length() - 12) + "00".repeat(6);

        assertThat(post("explain", Octets.fromHex(forged))
                        .path("signatureValid")
                        .asBoolean())
                .isFalse();
        assertThat(api.call("POST", "/tokens/explain", "{'token': '00ff'}").status())
                .isEqualTo(400);
        for (String pasted :
                List.of(token, " 0x" + token.toUpperCase(Locale.ROOT), token.replaceAll("(..)(?!$)", "$1:"))) {
            assertThat(Child.start(Lab.tierCommand("token", pasted)).exitsWith(0))
                    .contains(
                            "individual",
                            explained.path("id").asString(),
                            explained.path("pdf").asString());
        }
        assertThat(Child.start(Lab.tierCommand("token", "00ff")).exitsWith(1)).doesNotContain("Exception");
    }

    private JsonNode post(String action, Octets token) {
        return api.call("POST", "/tokens/" + action, "{'token': '" + token.toHex() + "'}")
                .ok();
    }
}
