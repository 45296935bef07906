package org.imstier.system.rest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.util.List;
import java.util.Map;
import org.imstier.common.net.IpAddress;
import org.imstier.gtp.tft.TftOperation;
import org.imstier.lab.sim.LabUe;
import org.imstier.lab.sim.MobileStation;
import org.imstier.lab.sim.PhoneCall;
import org.imstier.system.support.Api;
import org.imstier.system.support.Child;
import org.imstier.system.support.Lab;
import org.imstier.system.support.Network;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** One trace for each subscriber, which says why a call has no bearer. */
@ExtendWith(Lab.class)
class TraceIT {
    @RegisterExtension
    final Network network = new Network();

    private final Api api = new Api();

    @Test
    void itHasEveryProtocolIsFoundByAnyNameAndOutlivesThePin() {
        LabUe alice = network.registered();
        LabUe bob = network.registered();
        PhoneCall call = Network.boundCall(alice, bob, 5000);
        String session = api.call(
                        "POST", "/sessions", "{'ue': {'address': '" + alice.address() + "'}, 'components': []}")
                .ok()
                .path("id")
                .asString();
        api.call("DELETE", "/sessions/" + session, null).ok();
        call.hangUp();
        alice.station().expectDelete();
        alice.phone().register(0);
        IpAddress address = alice.address();
        alice.station().deactivate(MobileStation.PRIMARY);
        await().until(() -> Lab.rest().ue(address).status() == 404);

        String imsi = alice.station().imsi().digits();
        List<String> trace = Network.wholeTrace(imsi);
        assertThat(String.join("\n", trace))
                .containsSubsequence(
                        "GTP Create PDP Context Request, NSAPI 5, APN ims",
                        "Diameter Gx CCR initial",
                        "GTP Create PDP Context Response, cause 128",
                        "SIP REGISTER",
                        "SIP INVITE",
                        "Diameter Gq AAR opens",
                        "gets 200",
                        "Gx CCR update",
                        "QCI 1, 40600/40600 bit/s: the sum of its calls' flows: QCI 1 38000/38000 bit/s enabled + QCI 1 2600/2600 bit/s enabled",
                        "REST a request opens",
                        "SIP BYE",
                        "at its end: on NSAPI 6",
                        "the PDF has revoked it",
                        "Gx CCR termination");
        String number = imsi.substring(imsi.length() - 4);
        assertThat(List.of(
                        address,
                        address + ":5060",
                        "+1 202-555-" + number,
                        "tel:+1-202-555-" + number,
                        "IMSI " + imsi,
                        "\"Alice\" <" + alice.phone().identity() + ">;tag=1"))
                .allSatisfy(typed -> assertThat(Network.wholeTrace(typed)).isEqualTo(trace));

        String callId = trace.stream()
                .filter(event -> event.startsWith("SIP BYE of call"))
                .findFirst()
                .orElseThrow()
                .replaceAll(".*call (\\S+) .*", "$1");
        assertThat(api.get("/ues/" + callId + "/trace")
                        .path("names")
                        .valueStream()
                        .map(JsonNode::asString))
                .contains(imsi, bob.station().imsi().digits());
        assertThat(String.join("\n", Network.wholeTrace(bob.address())))
                .contains("at its end: no bearer: the UE has not presented its token");
    }

    @Test
    void aRefusalHasItsReasonAndItsLogLineHasTheSubscriber() {
        LabUe alice = network.registered();
        LabUe thief = network.attached();
        PhoneCall call = alice.call(network.registered(), 5000);

        thief.station()
                .activate(
                        Network.MEDIA,
                        Network.GREEDY,
                        Network.tft(TftOperation.CREATE_NEW_TFT, call.caller().token()));

        assertThat(Network.wholeTrace(thief.station().imsi()))
                .anyMatch(
                        event -> event.matches(
                                "GTP Create PDP Context Request, NSAPI 6.* gets cause 209: token \\w+ belongs to no current call of .*rejection code.*"));
        assertThat(Lab.log("gateway"))
                .containsPattern("subscriber=\"" + thief.station().imsi() + " .* gets cause 209");
        call.hangUp();
    }

    @Test
    void anIpv6AddressIsFoundHoweverItIsWritten() {
        String session = api.call("POST", "/sessions", "{'ue': {'address': '2001:db8:ab:cd::1'}, 'components': []}")
                .ok()
                .path("id")
                .asString();
        api.call("DELETE", "/sessions/" + session, null).ok();

        assertThat(List.of("[2001:DB8:AB:CD::1]", "[2001:db8:ab:cd::99]:5060", "2001:0db8:00ab:00cd::/64"))
                .allSatisfy(typed -> assertThat(Network.wholeTrace(typed)).hasSize(4));
    }

    @Test
    void theCommandShowsTheSameOfARemoteMaster() throws Exception {
        LabUe alice = network.registered();
        PhoneCall call = Network.boundCall(alice, network.registered(), 5000);
        String imsi = alice.station().imsi().digits();

        assertThat(tier(0, "ue", "+1", "202", "555", imsi.substring(imsi.length() - 4)))
                .containsSubsequence(imsi, "active, on NSAPI 6", "NSAPI 6, authorized", "40600/40600", "enabled");
        assertThat(tier(0, "trace", imsi)).containsPattern("Diameter +p-cscf +pdf-. +Gq AAR opens");
        assertThat(tier(1, "trace", "nobody\033[2J")).contains("is known for 'nobody?[2J'");
        assertThat(JsonMapper.shared()
                        .readTree(tier(0, "trace", "--json", imsi))
                        .at("/events/0/protocol")
                        .asString())
                .isEqualTo("GTP");
        call.hangUp();
    }

    private static String tier(int status, String... arguments) throws Exception {
        try (Child child = new Child(
                Map.of(
                        "TIER_URL",
                        "127.0.0.1:8080/console/#/calls",
                        "TIER_API_KEY",
                        Lab.stack().data().apiKey()),
                Lab.tierCommand(arguments))) {
            return child.exitsWith(status);
        }
    }
}
