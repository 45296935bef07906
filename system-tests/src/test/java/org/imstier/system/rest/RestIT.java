package org.imstier.system.rest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.imstier.system.support.DiameterCodes.AAR;
import static org.imstier.system.support.DiameterCodes.ASR;
import static org.imstier.system.support.DiameterCodes.AUTHORIZATION_TOKEN;
import static org.imstier.system.support.DiameterCodes.GQ;
import static org.imstier.system.support.DiameterCodes.RAR;
import static org.imstier.system.support.DiameterCodes.SPECIFIC_ACTION;
import static org.imstier.system.support.DiameterCodes.STR;
import static org.imstier.system.support.Pcc.attached;
import static org.imstier.system.support.Pcc.audio;
import static org.imstier.system.support.Pcc.detach;
import static org.imstier.system.support.Pcc.rules;
import static org.imstier.system.support.RawAvp.avp;

import java.io.IOException;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.imstier.common.data.Octets;
import org.imstier.common.net.IpAddress;
import org.imstier.lab.sim.Audio;
import org.imstier.lab.sim.LabUe;
import org.imstier.system.support.Api;
import org.imstier.system.support.Lab;
import org.imstier.system.support.Network;
import org.imstier.system.support.Pcc;
import org.imstier.system.support.RawDiameter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** An application server and a gateway that have only REST. */
@ExtendWith(Lab.class)
class RestIT {
    private final Api api = new Api();
    private final IpAddress ue = Pcc.newAddress();
    private final String gateway = "ggsn-" + ue;
    private final String connection = "/gateways/" + gateway + "/sessions/first";
    private final String context = connection + "/contexts/6";

    @RegisterExtension
    final Network network = new Network();

    @Test
    void aSessionIsOpenedFromSdpChangedAndEndedAndItsTokenWorksInGtp() {
        LabUe phone = network.attached();
        String opening = "{'ue':{'address':'" + phone.address() + "'}," + sdp(phone.address(), "sendrecv") + "}";

        Api.Reply created = api.call("POST", "/sessions", opening);
        assertThat(created.status()).isEqualTo(201);
        assertThat(created.body().path("pdf"))
                .isEqualTo(Network.view(phone.address()).path("pdf"));
        assertThat(api.call("POST", "/sessions", opening)).isEqualTo(new Api.Reply(200, created.body()));
        assertThat(Network.sessionCount(phone.address())).isEqualTo(1);
        Network.bindAll(phone, Octets.fromHex(created.body().path("token").asString()));
        String session = pathOf(created.body());

        api.call("PUT", session, "{" + sdp(phone.address(), "sendonly") + "}").ok();
        assertThat(Network.flows(phone))
                .containsExactly("1-1 38000/38000 ENABLED_UPLINK 6000 5000", "1-2 2600/2600 ENABLED 6001 5001");
        api.call("PATCH", session, "{'components':[{'number':1,'downlinkBps':20000}]}")
                .ok();
        assertThat(Network.flows(phone).get(0)).startsWith("1-1 38000/20000 ENABLED_UPLINK");
        assertThat(api.get(session).at("/flows/0/bearer").asString()).isEqualTo("ESTABLISHED");

        assertThat(Stream.of(1, 2)
                        .map(attempt -> api.call("DELETE", session, null).status()))
                .containsExactly(204, 204);
        assertThat(phone.station().expectDelete().nsapi()).isEqualTo(Network.MEDIA);
        assertThat(api.call("GET", session, null).problem()).startsWith("404 session rest-");
    }

    @Test
    void pdfaddrChoosesThePdfUntilTheUeHasASessionAndAKeyStandsForOneRequest() {
        List<JsonNode> sessions = Stream.of("pdf-2.ims.test", "PDF-1.ims.test.", "no such pdf")
                .map(hint -> open(ue, ",'pdfaddr':'" + hint + "'"))
                .toList();
        JsonNode elsewhere = open(Pcc.newAddress(), ",'pdfaddr':'pdf-1.ims.test'");

        assertThat(sessions).map(session -> session.path("pdf").asString()).containsOnly("pdf-2.ims.test");
        assertThat(elsewhere.path("pdf").asString()).isEqualTo("pdf-1.ims.test");
        JsonNode keyed = api.call("POST", "/sessions", components(ue, ""), "Idempotency-Key", "k" + ue)
                .ok();
        assertThat(api.call("POST", "/sessions", components(Pcc.newAddress(), ""), "Idempotency-Key", "k" + ue)
                        .problem())
                .startsWith("409 that Idempotency-Key");
        assertThat(api.get("/ues/" + ue).path("sessionCount").asInt()).isEqualTo(4);

        Stream.concat(sessions.stream(), Stream.of(elsewhere, keyed))
                .forEach(session -> api.call("DELETE", pathOf(session), null).ok());
        assertThat(api.call("GET", "/ues/" + ue, null).status()).isEqualTo(404);
    }

    @Test
    void aGatewayGetsOneDecisionAndFollowsItsChangesAcrossABreak() throws InterruptedException {
        attachUe();
        JsonNode first = open(ue, "");
        JsonNode second = open(ue, ",'emergency':false");
        String bindings = "{'bindings':[{'token':'%s','flows':[{'component':1,'flow':1}]},{'token':'%s'}]}"
                .formatted(first.path("token").asString(), second.path("token").asString());
        JsonNode decision = api.call("PUT", context, bindings).ok();
        assertThat(decision.path("uplinkBps").asInt()).isEqualTo(82_000);
        assertThat(List.of(
                        api.call("PUT", context, bindings).ok(),
                        api.get(context),
                        api.get(connection).at("/contexts/0")))
                .containsOnly(decision);

        String last;
        try (Api.Events events = api.follow(gateway)) {
            assertThat(events.next()).containsEntry("event", "ready");
            api.call("DELETE", pathOf(first), null).ok();
            Map<String, String> event = events.next();
            assertThat(event).containsEntry("event", "decision");
            assertThat(api.dataOf(event).path("session").asString()).isEqualTo("first");
            assertThat(api.dataOf(event).at("/context/uplinkBps").asInt()).isEqualTo(41_000);
            last = event.get("id");
        }
        api.call("DELETE", pathOf(second), null).ok();
        await().until(() -> api.call("GET", context, null).status() == 404);

        try (Api.Events events = api.follow(gateway, "Last-Event-ID", last)) {
            assertThat(events.next()).containsEntry("id", last);
            assertThat(api.dataOf(events.next()).at("/context/state").asString())
                    .isEqualTo("VACATED");
            assertThat(events.next()).containsEntry("event", "revocation");
        }
        try (Api.Events events = api.follow(gateway, "Last-Event-ID", "17")) {
            assertThat(List.of(events.next(), events.next()))
                    .map(event -> event.get("event"))
                    .containsExactly("ready", "resync");
        }
        assertThat(Stream.of(context, connection, connection, context)
                        .map(path -> api.call("DELETE", path, null).status()))
                .containsOnly(204);
        assertThat(Lab.rest().ue(ue).status()).isEqualTo(404);
    }

    @Test
    void lossAndReleaseReachAnAfOnDiameterAndShowInARestSession() throws IOException {
        attachUe();
        JsonNode own = open(ue, "");
        try (RawDiameter af = new RawDiameter("af")) {
            String gq = af.newSession();
            Octets token = af.tell(af.request(GQ, AAR, gq, audio(ue), avp(SPECIFIC_ACTION, 2), avp(SPECIFIC_ACTION, 3)))
                    .one(AUTHORIZATION_TOKEN)
                    .data();
            api.call(
                            "PUT",
                            context,
                            "{'bindings':[{'token':'" + token + "'},{'token':'"
                                    + own.path("token").asString() + "'}]}")
                    .ok();

            api.call("PUT", context + "/bearer", "{'lost':true}").ok();
            assertThat(af.accept(RAR).one(SPECIFIC_ACTION).number()).isEqualTo(2);
            assertThat(api.get(pathOf(own)).at("/flows/0/bearer").asString()).isEqualTo("LOST");
            api.call("PUT", context + "/bearer", "{'lost':false}").ok();
            assertThat(af.accept(RAR).one(SPECIFIC_ACTION).number()).isEqualTo(3);
            api.call("DELETE", context, null).ok();
            af.accept(ASR);
            assertThat(api.get(pathOf(own)).path("state").asString()).isEqualTo("ABORTED");

            String foreign = "/sessions/" + URLEncoder.encode(gq, UTF_8);
            assertThat(api.get(foreign).path("token").isNull()).isTrue();
            assertThat(api.call("DELETE", foreign, null).problem())
                    .endsWith("was opened on another interface")
                    .startsWith("403");
            af.tell(af.request(GQ, STR, gq));
        }
        List.of(pathOf(own), connection)
                .forEach(path -> api.call("DELETE", path, null).ok());
    }

    @Test
    void aSessionNameThatIsUsedAgainBelongsToItsNewUeAlone() {
        api.call("PUT", connection, "{'ue':{'address':'" + Pcc.newAddress() + "'}}")
                .ok();
        JsonNode session = open(ue, "");
        attachUe();
        api.call(
                        "PUT",
                        context,
                        "{'bindings':[{'token':'" + session.path("token").asString() + "'}]}")
                .ok();

        attachUe();

        assertThat(api.get(connection).path("contexts"))
                .as("those of the former IMSI")
                .isEmpty();
        assertThat(api.get(pathOf(session)).path("state").asString()).isEqualTo("ABORTED");
        List.of(pathOf(session), connection)
                .forEach(path -> api.call("DELETE", path, null).ok());
    }

    @Test
    void aRestSessionIsBoundByAddressToo() throws IOException {
        try (RawDiameter pgw = new RawDiameter("pgw")) {
            String gx = attached(pgw, ue);

            JsonNode session = open(ue, ",'emergency':true");

            assertThat(rules(pgw.accept(RAR)))
                    .containsExactly("1-1 QCI 1 ARP 1 MBR 41000/41000 GBR 41000/41000 gate 2");
            api.call("DELETE", pathOf(session), null).ok();
            pgw.tell(detach(pgw, gx));
        }
    }

    @Test
    void listsComeInPages() {
        List<String> ids = IntStream.range(0, 5)
                .mapToObj(i -> api.call("POST", "/sessions", components(ue, ""), "Idempotency-Key", ue + "/" + i)
                        .ok()
                        .path("id")
                        .asString())
                .toList();
        List<String> names = List.of("a", "b", "c");
        names.forEach(name -> api.call(
                        "PUT",
                        "/gateways/" + gateway + "/sessions/" + name,
                        "{'ue':{'address':'" + Pcc.newAddress() + "'}}")
                .ok());

        assertThat(pages("/ues/" + ue + "/sessions", "id", 2)).containsExactlyInAnyOrderElementsOf(ids);
        assertThat(pages("/sessions", "id", 4))
                .containsAll(ids)
                .doesNotHaveDuplicates()
                .isSorted();
        assertThat(pages("/gateways/" + gateway + "/sessions", "id", 1)).isEqualTo(names);
        assertThat(pages("/pdfs", "identity", 1)).containsExactly("pdf-1.ims.test", "pdf-2.ims.test");

        ids.forEach(id -> api.call("DELETE", "/sessions/" + id, null).ok());
        names.forEach(name -> api.call("DELETE", "/gateways/" + gateway + "/sessions/" + name, null)
                .ok());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            {'components':[]}                                     | 400 ue is missing
            {'ue':{'address':'10.0.0'},'components':[]}           | 400 ue.address is wrong: '10.0.0' is not an IP address
            {'ue':{'address':'0.0.0.0'},'components':[]}          | 400 ue.address is wrong: '0.0.0.0' is neither
            {'ue':{'address':'10.0.0.0/8'},'components':[]}       | 400 ue.address is wrong: '10.0.0.0/8' is neither
            {'ue':{'address':'UE','secondAddress':'::/0'}}        | 400 ue.secondAddress is wrong: '::/0' is neither
            {'ue':{'adress':'UE'}}                                | 400 ue.adress is not a known field
            {'ue':{'address':'UE'}}                               | 400 give the media either as sdp or as components
            {'ue':{'address':'UE'},'media':[]}                    | 400 media is not a known field
            {'ue':{'address':'UE'},'sdp':{'offer':'hello'}}       | 400 the SDP is malformed: it does not begin with v=0
            {'ue':{'address':'UE'},'components':[null]}           | 400 an item of components is missing
            {'ue':{'address':'UE'},'components':[{'number':1,'type':'voice'}]}  | 400 components[0].type has the wrong type or value; it is one of [AUDIO
            {'ue':{'address':'UE'},'components':[{'number':1,'uplinkBps':-1}]}  | 400 uplinkBps is wrong
            {'ue':{'address':'UE'},'components':[{'number':1},{'number':1}]}    | 400 two components have the same number
            {'ue':{'address':'UE'},'components':[{'number':1,'flows':[{'number':1,'filters':['deny']}]}]} | 400 Flow-Description 'deny' is refused
            {'ue':                                                | 400 the body is not valid JSON
            []                                                    | 400 the body has the wrong type
            ""                                                    | 400 the request needs a JSON object
            """)
    void aBadBodyIsToldWhatIsWrongAndLeavesNoPin(String body, String problem) {
        assertThat(api.call("POST", "/sessions", body.replace("UE", ue.toString()))
                        .problem())
                .startsWith(problem);
        assertThat(Lab.rest().ue(ue).status()).isEqualTo(404);
    }

    @Test
    void otherFaultsAreProblemsWithTheirCause() {
        assertThat(api.call("PUT", context, "{}").problem()).startsWith("404");
        attachUe();

        Api.Reply forged = api.call("PUT", context, "{'bindings':[{'token':'0004'}]}");
        assertThat(List.of(forged.status(), forged.body().path("rejectionCode").asInt()))
                .containsExactly(403, 3);
        assertThat(api.call("GET", context, null).problem()).isEqualTo("404 the session has no context with NSAPI 6");
        assertThat(api.call("PUT", connection + "/contexts/16", "{}").problem()).startsWith("400 the NSAPI is wrong");
        assertThat(api.call("GET", "/sessions?limit=0", null).problem()).startsWith("400 limit");
        assertThat(api.call("GET", "/ues/" + ue + "/sessions?cursor=*", null).problem())
                .startsWith("400 cursor");
        assertThat(api.call("PUT", "/pdfs/pdf-9/drain", null).problem()).isEqualTo("404 no PDF is named 'pdf-9'");
        assertThat(api.call("POST", "/sessions", " ".repeat(300_000)).status()).isEqualTo(413);
        assertThat(Network.trace(ue)).isNotEmpty().allMatch(event -> event.startsWith("REST"));
        api.call("DELETE", connection, null).ok();
    }

    /** As curl sends it unless it is told otherwise. */
    private void attachUe() {
        api.call(
                        "PUT",
                        connection,
                        "{'ue':{'address':'" + ue + "','imsi':'" + Pcc.newImsi() + "','apn':'ims'}}",
                        "Content-Type",
                        "application/x-www-form-urlencoded")
                .ok();
    }

    private JsonNode open(IpAddress address, String more) {
        return api.call("POST", "/sessions", components(address, more)).ok();
    }

    private List<String> pages(String path, String field, int limit) {
        List<String> all = new ArrayList<>();
        String cursor = "";
        do {
            JsonNode page = api.get(path + "?limit=" + limit + "&cursor=" + cursor);
            assertThat(page.path("items").size()).isBetween(1, limit);
            page.path("items").forEach(item -> all.add(item.path(field).asString()));
            cursor = page.path("next").stringValue(null);
        } while (cursor != null);
        return all;
    }

    private static String pathOf(JsonNode session) {
        return "/sessions/" + session.path("id").asString();
    }

    private static String components(IpAddress address, String more) {
        String filters = "'permit in 17 from %s to 192.0.2.1 5000','permit out 17 from any to %s 4000'"
                .formatted(address, address);
        return "{'ue':{'address':'%s'},'components':[{'number':1,'type':'AUDIO','uplinkBps':41000,'downlinkBps':41000,'flows':[{'number':1,'filters':[%s]}]}]%s}"
                .formatted(address, filters, more);
    }

    private static String sdp(IpAddress address, String direction) {
        String offer = Audio.amr(address, 5000).withDirection(direction).toSdp();
        String answer = Audio.amr(IpAddress.of(Pcc.PEER), 6000).toSdp();
        return ("'sdp':{'offer':'" + offer + "','answer':'" + answer + "'}").replace("\r\n", "\\r\\n");
    }
}
