package org.imstier.system.diameter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.imstier.system.support.DiameterCodes.AAR;
import static org.imstier.system.support.DiameterCodes.ASR;
import static org.imstier.system.support.DiameterCodes.AUTHORIZATION_TOKEN;
import static org.imstier.system.support.DiameterCodes.CALLED_STATION_ID;
import static org.imstier.system.support.DiameterCodes.DESTINATION_HOST;
import static org.imstier.system.support.DiameterCodes.FRAMED_IP_ADDRESS;
import static org.imstier.system.support.DiameterCodes.GQ;
import static org.imstier.system.support.DiameterCodes.GX;
import static org.imstier.system.support.DiameterCodes.ORIGIN_HOST;
import static org.imstier.system.support.DiameterCodes.ORIGIN_STATE_ID;
import static org.imstier.system.support.DiameterCodes.PRODUCT_NAME;
import static org.imstier.system.support.DiameterCodes.PROXY_HOST;
import static org.imstier.system.support.DiameterCodes.PROXY_INFO;
import static org.imstier.system.support.DiameterCodes.PROXY_STATE;
import static org.imstier.system.support.DiameterCodes.RAR;
import static org.imstier.system.support.DiameterCodes.REDIRECT_HOST;
import static org.imstier.system.support.DiameterCodes.REDIRECT_HOST_USAGE;
import static org.imstier.system.support.DiameterCodes.ROUTE_RECORD;
import static org.imstier.system.support.DiameterCodes.RX;
import static org.imstier.system.support.DiameterCodes.SPECIFIC_ACTION;
import static org.imstier.system.support.DiameterCodes.STR;
import static org.imstier.system.support.DiameterCodes.TERMINATION_CAUSE;
import static org.imstier.system.support.Pcc.AUDIO;
import static org.imstier.system.support.Pcc.attach;
import static org.imstier.system.support.Pcc.attached;
import static org.imstier.system.support.Pcc.audio;
import static org.imstier.system.support.Pcc.call;
import static org.imstier.system.support.Pcc.detach;
import static org.imstier.system.support.Pcc.hangUp;
import static org.imstier.system.support.Pcc.imsi;
import static org.imstier.system.support.Pcc.media;
import static org.imstier.system.support.Pcc.names;
import static org.imstier.system.support.Pcc.report;
import static org.imstier.system.support.Pcc.update;
import static org.imstier.system.support.RawAvp.avp;
import static org.imstier.system.support.RawAvp.group;

import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.net.IpAddress;
import org.imstier.system.support.Api;
import org.imstier.system.support.ExtraService;
import org.imstier.system.support.Lab;
import org.imstier.system.support.Network;
import org.imstier.system.support.Pcc;
import org.imstier.system.support.RawAvp;
import org.imstier.system.support.RawDiameter;
import org.imstier.system.support.RawMessage;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The stack's master and a second one, which nothing has been told of. */
@ExtendWith(Lab.class)
class AgentIT {

    private static final int RETRANSMITTED = 0x10;
    private static final int RACING_UES = 1_000;

    private static ExtraService second;
    private static Api api;

    private final List<RawDiameter> peers = new ArrayList<>();
    private final IpAddress ue = Pcc.newAddress();

    @BeforeAll
    static void start() throws IOException {
        second = ExtraService.master(
                "master-2.ims.test",
                "tier.master.peers[0].identity=redirected.peers.test",
                "tier.master.peers[0].mode=redirect",
                "tier.master.peers[1].identity=smf.renamed.test",
                "tier.master.peers[1].profile=open5gs",
                "tier.master.peers[2].identity=pgw.freediameter.test",
                "tier.master.peers[2].profile=standard",
                "tier.binding.ip-domains.east=pgw.east.test,af.east.test",
                "tier.binding.ip-domains.west=pgw.west.test");
        second.awaitReadiness();
        api = new Api("http://127.0.0.1:" + ExtraService.MASTER_HTTP_PORT + "/api/v1");
    }

    @AfterAll
    static void stop() throws IOException {
        second.close();
    }

    @AfterEach
    void disconnect() throws IOException {
        for (RawDiameter peer : peers) {
            peer.close();
        }
    }

    @Test
    @Tag("long")
    void racingFirstRequestsAtTwoMastersGiveEachUeOnePdfAndLeaveNothing() {
        RawDiameter gateway = atFirst();
        RawDiameter otherGateway = atSecond("pgw.race.test");
        RawDiameter af = atSecond("af.race.test");
        RawDiameter otherAf = atFirst();
        peers.forEach(RawDiameter::acceptAll);
        Set<String> sessionsBefore = Lab.sessions();

        List<IpAddress> addresses =
                Stream.generate(Pcc::newAddress).limit(RACING_UES).toList();
        List<Supplier<CompletableFuture<RawMessage>>> endings = new ArrayList<>();
        Map<IpAddress, List<RawMessage>> answers = new HashMap<>();
        Random order = new Random(4);
        for (List<IpAddress> wave : Iterables.partition(addresses, 25)) {
            Map<IpAddress, CompletableFuture<List<RawMessage>>> racing = new HashMap<>();
            for (IpAddress address : wave) {
                RawAvp imsi = imsi(Pcc.newImsi());
                List<Map.Entry<RawDiameter, RawMessage>> requests = new ArrayList<>(List.of(
                        Map.entry(
                                gateway, attach(gateway, gateway.newSession(), avp(FRAMED_IP_ADDRESS, address), imsi)),
                        Map.entry(
                                otherGateway,
                                attach(
                                        otherGateway,
                                        otherGateway.newSession(),
                                        avp(FRAMED_IP_ADDRESS, Pcc.newAddress()),
                                        imsi,
                                        avp(CALLED_STATION_ID, "internet"))),
                        Map.entry(
                                af,
                                af.request(
                                        GQ,
                                        AAR,
                                        af.newSession(),
                                        avp(FRAMED_IP_ADDRESS, address),
                                        imsi,
                                        audio(address))),
                        Map.entry(otherAf, otherAf.request(GQ, AAR, otherAf.newSession(), imsi, audio(address)))));
                Collections.shuffle(requests, order);
                racing.put(
                        address,
                        Futures.all(requests.stream()
                                .map(request -> request.getKey().send(request.getValue()))
                                .toList()));
                requests.forEach(request ->
                        endings.add(() -> request.getKey().send(endingOf(request.getKey(), request.getValue()))));
            }
            racing.forEach((address, outcome) -> answers.put(address, outcome.join()));
        }

        assertThat(answers.values()).hasSize(RACING_UES).allSatisfy(its -> {
            assertThat(its).map(RawMessage::verdict).containsOnly("2001");
            assertThat(its).map(RawMessage::originHost).containsOnly(its.get(0).originHost());
        });
        assertThat(answers.values().stream()
                        .filter(its -> its.get(0).originHost().startsWith("pdf-1"))
                        .count())
                .isBetween(400L, 600L);
        assertThat(Lab.sessions()).hasSize(sessionsBefore.size() + 4 * RACING_UES);
        assertThat(addresses.subList(0, 20)).map(Network::sessionCount).containsOnly(2);

        for (List<Supplier<CompletableFuture<RawMessage>>> wave : Iterables.partition(endings, 100)) {
            assertThat(Futures.all(wave.stream().map(Supplier::get).toList()).join())
                    .map(RawMessage::verdict)
                    .containsOnly("2001");
        }
        assertThat(Lab.sessions()).isSubsetOf(sessionsBefore);
        assertThat(Lab.redisText())
                .doesNotContain("race.test", gateway.host(), otherAf.host(), "ip:" + addresses.get(0) + "\n");
    }

    @Test
    void aPdfFindsAPeerAtWhicheverMasterItIsNowAlsoBehindAnAgent() throws IOException {
        RawDiameter gateway = atFirst();
        RawDiameter agent = atSecond("agent.peers.test");
        String gx = attached(gateway, ue);
        String rx = agent.newSession();
        RawAvp state = group(PROXY_INFO, avp(PROXY_HOST, agent.host()), avp(PROXY_STATE, "state"));
        RawMessage aaa = agent.tell(call(
                agent,
                rx,
                ue,
                audio(ue),
                avp(ORIGIN_HOST, "af.behind.test"),
                avp(ROUTE_RECORD, "af.behind.test"),
                state));
        assertThat(aaa.one(PROXY_INFO)).isEqualTo(state);
        gateway.accept(RAR);

        gateway.close();
        agent.close();
        RawDiameter movedGateway = atSecond(gateway.host());
        RawDiameter movedAgent = connect(agent.host(), RawDiameter.MASTER_PORT);
        movedAgent.tell(
                movedAgent.request(RX, AAR, rx, media(1, AUDIO, ue, 9_000)).with(avp(ORIGIN_HOST, "af.behind.test")));
        assertThat(movedGateway.accept(RAR).one(ROUTE_RECORD).text()).isEqualTo(aaa.originHost());
        movedGateway.tell(detach(movedGateway, gx));

        assertThat(movedAgent.accept(ASR).one(DESTINATION_HOST).text()).isEqualTo("af.behind.test");
        movedAgent.tell(hangUp(movedAgent, rx));
    }

    @Test
    void aRedirectedPeerIsSentToItsUesPdfAndFollowsItsPin() {
        RawDiameter gateway = atFirst();
        RawDiameter af = atSecond("redirected.peers.test");
        String rx = af.newSession();
        assertThat(af.ask(call(af, rx, ue, audio(ue))).result()).isEqualTo(5065);
        String gx = attached(gateway, ue);
        String pdf = Network.view(ue).path("pdf").asString();

        RawMessage aar = call(af, rx, ue, audio(ue), avp(SPECIFIC_ACTION, 2));
        RawMessage redirect = af.ask(aar);
        assertThat(List.of(
                        redirect.result(),
                        redirect.flags(),
                        redirect.one(REDIRECT_HOST_USAGE).number()))
                .containsExactly(3006, 0x60, 1);
        assertThat(Network.sessionCount(ue)).isZero();
        RawDiameter direct = follow(af, redirect);
        assertThat(direct.tell(aar).originHost()).isEqualTo(pdf);
        assertThat(Network.sessionCount(ue)).isEqualTo(1);
        gateway.tell(update(gateway, gx, report(names(gateway.accept(RAR)).get(0), 2)));
        assertThat(direct.accept(RAR).all(ROUTE_RECORD)).as("it comes directly").isEmpty();

        RawMessage str = hangUp(af, rx);
        drained(
                pdf,
                () -> assertThat(follow(af, direct.ask(str)).tell(str).originHost())
                        .isNotEqualTo(pdf));
        gateway.accept(RAR);
        gateway.tell(detach(gateway, gx));
        assertThat(Lab.rest().ue(ue).status()).isEqualTo(404);
    }

    @Test
    void aRedirectHoldsANewUeAtItsPdfUntilThePeerGetsThere() {
        RawDiameter gateway = atSecond("redirected.peers.test");
        RawDiameter af = atFirst();
        String gx = gateway.newSession();
        RawMessage ccr = attach(gateway, gx, avp(FRAMED_IP_ADDRESS, ue));
        RawMessage redirect = gateway.ask(ccr);

        RawMessage aar = af.request(GQ, AAR, af.newSession(), avp(FRAMED_IP_ADDRESS, ue));
        RawDiameter direct = follow(gateway, redirect);
        assertThat(af.tell(aar).originHost()).isEqualTo(direct.tell(ccr).originHost());
        af.tell(endingOf(af, aar));
        direct.tell(detach(gateway, gx));
        assertThat(Lab.rest().ue(ue).status()).isEqualTo(404);
    }

    @Test
    void drainingMovesEveryPinWhileCallsGoOn() {
        RawDiameter gateway = atFirst();
        RawDiameter af = atFirst();
        gateway.acceptAll();
        Map<IpAddress, String> attached =
                Maps.toMap(Stream.generate(Pcc::newAddress).limit(20).toList(), address -> attached(gateway, address));
        Map<IpAddress, String> calls = Maps.toMap(attached.keySet(), address -> af.newSession());
        String pdf =
                Network.view(Iterables.getLast(attached.keySet())).path("pdf").asString();
        List<CompletableFuture<RawMessage>> meanwhile = IntStream.range(1, 20)
                .boxed()
                .flatMap(round -> calls.entrySet().stream()
                        .map(call -> af.send(call(
                                af, call.getValue(), call.getKey(), media(1, AUDIO, call.getKey(), round * 1000)))))
                .toList();

        drained(pdf, () -> {
            assertThat(Futures.all(meanwhile).join()).map(RawMessage::verdict).containsOnly("2001");
            await().until(() -> api.get("/pdfs/" + pdf).path("pins").asInt() == 0);
            assertThat(attached.keySet()).map(Network::view).allSatisfy(view -> {
                assertThat(view.path("pdf").asString()).isNotEqualTo(pdf);
                assertThat(view.at("/contexts/0/uplinkBps").asInt()).isEqualTo(19_000);
            });
        });

        calls.values().forEach(session -> af.tell(hangUp(af, session)));
        attached.values().forEach(session -> gateway.tell(detach(gateway, session)));
    }

    @Test
    void aDuplicateGetsTheFirstAnswerAndHasNoEffectOfItsOwn() {
        RawDiameter af = atFirst();
        RawDiameter again = atFirst();
        RawMessage aar = af.request(GQ, AAR, af.newSession(), avp(FRAMED_IP_ADDRESS, ue));
        RawMessage aaa = af.tell(aar);
        RawMessage str = endingOf(af, aar);
        af.tell(str);

        assertThat(again.tell(aar.withFlag(RETRANSMITTED).with(avp(ROUTE_RECORD, af.host())))
                        .one(AUTHORIZATION_TOKEN))
                .isEqualTo(aaa.one(AUTHORIZATION_TOKEN));
        assertThat(Lab.rest().ue(ue).status()).isEqualTo(404);
        af.tell(str);
        atSecond(af.host()).tell(str.withFlag(RETRANSMITTED));
        assertThat(af.ask(endingOf(af, aar)).result()).isEqualTo(5002);
        assertThat(af.ask(aar.withFlag(0x20)).result()).isEqualTo(3008);
    }

    @Test
    void theSettingsPutGatewaysAndAfsThatSayNothingIntoIpDomains() {
        RawDiameter east = atSecond("pgw.east.test");
        RawDiameter west = atSecond("pgw.west.test");
        RawDiameter af = atSecond("af.east.test");
        Map<RawDiameter, String> sessions = Maps.toMap(List.of(east, west), gateway -> attached(gateway, ue));
        String rx = af.newSession();

        af.tell(call(af, rx, ue, audio(ue)));

        assertThat(east.accept(RAR).session()).isEqualTo(sessions.get(east));
        af.tell(hangUp(af, rx));
        sessions.forEach((gateway, session) -> gateway.tell(detach(gateway, session)));
    }

    @ParameterizedTest
    @CsvSource({"smf.renamed.test, other, open5gs", "pgw.freediameter.test, freeDiameter, standard"})
    void theOperatorsChoiceOfAProfileBeatsTheProductName(String host, String product, String profile)
            throws IOException {
        try (RawDiameter gateway = new RawDiameter(host, ExtraService.DIAMETER_PORT, avp(PRODUCT_NAME, product))) {
            String gx = attached(gateway, ue);

            assertThat(api.get("/ues/" + ue).at("/connections/0/profile").asString())
                    .isEqualTo(profile);
            gateway.tell(detach(gateway, gx));
        }
    }

    @Test
    void theStateIdIsTheSameInTheCapabilitiesAndTheWatchdog() {
        RawDiameter peer = atFirst();

        assertThat(peer.watchdog().one(ORIGIN_STATE_ID))
                .isEqualTo(peer.capabilities().one(ORIGIN_STATE_ID))
                .isNotEqualTo(avp(ORIGIN_STATE_ID, 0));
    }

    private void drained(String pdf, Runnable check) {
        assertThat(api.call("PUT", "/pdfs/" + pdf + "/drain", null)
                        .ok()
                        .path("drained")
                        .asBoolean())
                .isTrue();
        try {
            check.run();
        } finally {
            api.call("DELETE", "/pdfs/" + pdf + "/drain", null).ok();
        }
    }

    /** Connects to the PDF that a redirect names. */
    private RawDiameter follow(RawDiameter peer, RawMessage redirect) {
        Matcher uri = Pattern.compile("aaa://(.*):([0-9]+);transport=tcp")
                .matcher(redirect.one(REDIRECT_HOST).text());
        assertThat(uri.matches()).isTrue();
        RawDiameter direct = connect(peer.host(), Integer.parseInt(uri.group(2)));
        assertThat(direct.capabilities().originHost()).isEqualTo(uri.group(1));
        return direct;
    }

    private static RawMessage endingOf(RawDiameter peer, RawMessage opening) {
        return opening.application() == GX
                ? detach(peer, opening.session())
                : peer.request(GQ, STR, opening.session(), avp(TERMINATION_CAUSE, 1));
    }

    private RawDiameter atFirst() {
        peers.add(new RawDiameter("peer"));
        return Iterables.getLast(peers);
    }

    private RawDiameter atSecond(String host) {
        return connect(host, ExtraService.DIAMETER_PORT);
    }

    /** A name is refused until the end of its last connection has been noticed. */
    private RawDiameter connect(String host, int port) {
        peers.add(await().pollDelay(Duration.ZERO)
                .ignoreExceptions()
                .until(() -> new RawDiameter(host, port), Objects::nonNull));
        return Iterables.getLast(peers);
    }
}
