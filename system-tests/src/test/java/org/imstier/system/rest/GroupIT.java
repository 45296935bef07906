package org.imstier.system.rest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.imstier.lab.sim.MobileStation.PRIMARY;
import static org.imstier.lab.sim.MobileStation.accepted;
import static org.imstier.system.support.Network.GREEDY;
import static org.imstier.system.support.Network.MEDIA;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.imstier.common.data.Octets;
import org.imstier.common.id.Nsapi;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.tft.TftOperation;
import org.imstier.gtp.tft.TokenParameter;
import org.imstier.gtp.tft.TrafficFlowTemplate;
import org.imstier.gtp.tunnel.TunnelEnd;
import org.imstier.lab.sim.Audio;
import org.imstier.lab.sim.LabUe;
import org.imstier.lab.sim.PhoneCall;
import org.imstier.lab.sim.UdpPackets;
import org.imstier.system.support.Api;
import org.imstier.system.support.Lab;
import org.imstier.system.support.Network;
import org.imstier.system.support.PdfPreference;
import org.imstier.system.support.Stations;
import org.imstier.system.support.Traffic;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import tools.jackson.databind.JsonNode;

/** Groups, their tokens, and the one decision over their members. */
@ExtendWith(Lab.class)
class GroupIT {
    private static final int PORT = 5000;

    @RegisterExtension
    final Network network = new Network();

    private final Api api = new Api();
    private LabUe server;
    private LabUe alice;
    private LabUe bob;
    private String group;

    @BeforeEach
    void makeAGroup() {
        server = network.registered();
        alice = network.registered();
        bob = network.registered();
        group = "/groups/" + server.station().name();
        put("", alice, bob);
    }

    @AfterEach
    void deleteIt() {
        api.call("DELETE", group, null).ok();
    }

    @Test
    void membersAtDifferentPdfsHaveOneDecisionAndOneWhoIsRemovedTakesOnlyItsFlows() {
        Octets first = alice.call(server, PORT).caller().token();
        Octets second = PhoneCall.establish(
                        bob.phone(),
                        server.phone(),
                        Network.otherPdf(alice).addTo(bob.audio(PORT).toSdp()),
                        server.audio(PORT).toSdp())
                .caller()
                .token();
        assertThat(PdfPreference.of(second)).isNotEqualTo(PdfPreference.of(first));

        assertThat(Network.kbps(join(alice, first))).isEqualTo(41);
        assertThat(Network.kbps(join(bob, second))).isEqualTo(88);
        assertThat(Network.kbps(alice.station().expectUpdate().qos())).isEqualTo(88);
        assertThat(decision().path("uplinkBps").asLong()).isEqualTo(81_200);
        assertThat(decision().path("flows")).hasSize(4);
        assertThat(explain(first).toString())
                .contains("\"GROUP\"", server.station().name(), "\"ues\":2");

        put("", alice);

        assertThat(bob.station().expectDelete().nsapi()).isEqualTo(MEDIA);
        bob.phone().expectRequest("BYE");
        assertThat(Network.kbps(alice.station().expectUpdate().qos())).isEqualTo(41);
        assertThat(decision().path("flows")).hasSize(2);
        assertThat(server.station().sendPacket(PRIMARY, alice.station(), PORT)).hasValue(MEDIA);
        assertThat(join(bob, first).cause().value()).isEqualTo(209);
    }

    @Test
    void aCallFromTheGroupGetsItsTokenAndAnyOtherCallAnIndividualOne() {
        PhoneCall fromGroup = server.call(alice, PORT);
        PhoneCall between = alice.call(bob, PORT + 2);

        assertThat(Stream.of(fromGroup.callee(), fromGroup.caller(), between.caller(), between.callee()))
                .map(leg -> explain(leg.token()).path("type").asString())
                .containsExactly("GROUP", "INDIVIDUAL", "INDIVIDUAL", "INDIVIDUAL");
    }

    @Test
    void theTokensTypeDecidesTheContextWhateverTheRequestsForm() {
        Octets shared = alice.call(server, PORT).caller().token();
        Octets individual = alice.call(bob, PORT + 2).caller().token();
        TunnelEnd tunnel = accepted(join(bob, bob.call(server, PORT).caller().token()))
                .ggsn()
                .user();
        TrafficFlowTemplate both = Network.tft(TftOperation.CREATE_NEW_TFT, shared, individual);

        assertThat(alice.station().activate(MEDIA, GREEDY, both).cause().value())
                .isEqualTo(209);
        assertThat(accepted(alice.station().activate(MEDIA, GREEDY, Network.tft(TftOperation.CREATE_NEW_TFT, shared)))
                        .ggsn()
                        .user())
                .isEqualTo(tunnel);
        assertThat(alice.station()
                        .modify(MEDIA, GREEDY, Network.tft(TftOperation.ADD_PACKET_FILTERS, individual))
                        .cause()
                        .value())
                .isEqualTo(209);
        assertThat(accepted(alice.station()
                                .join(
                                        new Nsapi(7),
                                        alice.address(),
                                        GREEDY,
                                        new TokenParameter(individual, Audio.FLOWS)))
                        .ggsn()
                        .user())
                .isNotEqualTo(tunnel);
    }

    @Test
    void aLeakedTokenIsUselessToANonMemberAndToAMemberWhoIsNotInTheCall() {
        LabUe stranger = network.registered();
        Octets leaked = alice.call(server, PORT).caller().token();
        stranger.call(bob, PORT);

        stranger.phone()
                .expectResponse(
                        stranger.phone()
                                .invite(
                                        server.phone().identity(),
                                        stranger.audio(PORT + 2).toSdp()),
                        403);

        for (LabUe ue : List.of(stranger, bob)) {
            assertThat(join(ue, leaked).cause().value()).isEqualTo(209);
            assertThat(Network.contexts(ue.address())).containsOnlyKeys(5);
        }
        assertThat(String.join("\n", Network.trace(stranger.address()))).contains("is not a member of");
    }

    @Test
    void theCeilingLimitsTheDecisionAndThePackets() {
        put(", 'ceilingBps': 50000", alice, bob);
        accepted(join(alice, alice.call(server, PORT).caller().token()));

        assertThat(Network.kbps(join(bob, bob.call(server, PORT).caller().token())))
                .isEqualTo(50);
        assertThat(decision().path("downlinkBps").asLong()).isEqualTo(50_000);

        // Each is within its own burst, and together they are above the group's.
        for (LabUe member : List.of(alice, alice, bob, bob)) {
            member.station().send(MEDIA, UdpPackets.build(member.address(), server.address(), PORT, 0, 1_400));
        }
        assertThat(Stations.drain(server.station())).hasSize(2);
        assertThat(Traffic.of(bob.station(), MEDIA, "uplink")).containsEntry("ABOVE_GROUP_RATE", 2L);
    }

    @Test
    void deletingTheGroupEndsItsContextAndLeavesNoPin() {
        accepted(join(alice, alice.call(server, PORT).caller().token()));
        String id = api.get(group).path("id").asString();
        assertThat(api.get("/groups").path("items")).contains(api.get(group));

        api.call("DELETE", group, null).ok();

        assertThat(alice.station().expectDelete().nsapi()).isEqualTo(MEDIA);
        assertThat(api.call("GET", group, null).status()).isEqualTo(404);
        await().until(() -> Lab.sessions().stream().noneMatch(session -> session.contains(id)));
    }

    @Test
    void aFaultyGroupIsRefusedWithItsCause() {
        JsonNode before = api.get(group);
        String uri = "'uri': '" + server.phone().identity() + "'";

        assertThat(api.call("PUT", "/groups/twin", "{" + uri + ", 'members': []}")
                        .problem())
                .startsWith("409")
                .endsWith(server.station().name());
        Map.of(
                        "{" + uri + "}", "members",
                        "{" + uri + ", 'members': ['alice']}", "'alice' is not a sip: or tel: URI",
                        "{" + uri + ", 'members': [null]}", "members",
                        "{" + uri + ", 'members': [], 'ceilingBps': 0}", "ceilingBps",
                        "{" + uri + ", 'members': [], 'celing': 1}", "celing")
                .forEach(
                        (body, cause) -> assertThat(api.call("PUT", group, body).problem())
                                .startsWith("400")
                                .contains(cause));
        assertThat(api.get(group)).isEqualTo(before);
    }

    private void put(String more, LabUe... members) {
        String identities =
                Stream.of(members).map(ue -> "'" + ue.phone().identity() + "'").collect(Collectors.joining(","));
        api.call(
                        "PUT",
                        group,
                        "{'uri': '%s', 'members': [%s]%s}"
                                .formatted(server.phone().identity(), identities, more))
                .ok();
    }

    private JsonNode decision() {
        return api.get("/ues/" + server.phone().identity())
                .path("contexts")
                .valueStream()
                .filter(context -> context.path("address").isNull())
                .findFirst()
                .orElseThrow();
    }

    private JsonNode explain(Octets token) {
        return api.call("POST", "/tokens/explain", "{'token': '" + token.toHex() + "'}")
                .ok();
    }

    private static GtpMessage join(LabUe ue, Octets token) {
        return ue.station().join(MEDIA, ue.address(), GREEDY, new TokenParameter(token, Audio.FLOWS));
    }
}
