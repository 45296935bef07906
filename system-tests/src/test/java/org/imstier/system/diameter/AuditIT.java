package org.imstier.system.diameter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.imstier.system.support.DiameterCodes.AAR;
import static org.imstier.system.support.DiameterCodes.ASR;
import static org.imstier.system.support.DiameterCodes.FRAMED_IP_ADDRESS;
import static org.imstier.system.support.DiameterCodes.GQ;
import static org.imstier.system.support.DiameterCodes.MAXIMUM_WAIT_TIME;
import static org.imstier.system.support.DiameterCodes.ORIGINATION_TIME_STAMP;
import static org.imstier.system.support.DiameterCodes.ORIGIN_HOST;
import static org.imstier.system.support.DiameterCodes.ORIGIN_STATE_ID;
import static org.imstier.system.support.DiameterCodes.RAR;
import static org.imstier.system.support.DiameterCodes.SPECIFIC_ACTION;
import static org.imstier.system.support.Pcc.attach;
import static org.imstier.system.support.Pcc.attached;
import static org.imstier.system.support.Pcc.call;
import static org.imstier.system.support.Pcc.detach;
import static org.imstier.system.support.Pcc.hangUp;
import static org.imstier.system.support.Pcc.imsi;
import static org.imstier.system.support.Pcc.newAddress;
import static org.imstier.system.support.Pcc.newImsi;
import static org.imstier.system.support.Pcc.update;
import static org.imstier.system.support.RawAvp.avp;

import com.google.common.primitives.Longs;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.imstier.common.data.Octets;
import org.imstier.common.id.Imsi;
import org.imstier.common.id.SessionId;
import org.imstier.common.net.IpAddress;
import org.imstier.lab.sim.LabUe;
import org.imstier.lab.sim.PhoneCall;
import org.imstier.store.pin.Holder;
import org.imstier.store.pin.PinDirectory;
import org.imstier.store.redis.Redis;
import org.imstier.system.support.Api;
import org.imstier.system.support.ExtraService;
import org.imstier.system.support.Lab;
import org.imstier.system.support.Network;
import org.imstier.system.support.RawAvp;
import org.imstier.system.support.RawDiameter;
import org.imstier.system.support.RawMessage;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Sessions that nobody will end are found, and no others. */
@ExtendWith(Lab.class)
@Order(Order.DEFAULT + 1) // Its third PDF stays in the list of PDFs.
class AuditIT {
    @RegisterExtension
    final Network network = new Network();

    @Test
    @Tag("long")
    void theAuditRemovesWhatItsPeerDoesNotKnowAndKeepsWhatASilentPeerHas() throws Exception {
        LabUe alice = network.registered();
        LabUe bob = network.registered();
        PhoneCall ours = Network.boundCall(alice, bob, 5000);
        try (RawDiameter forgetful = new RawDiameter("pgw");
                RawDiameter silent = new RawDiameter("pgw");
                RawDiameter af = new RawDiameter("af");
                Redis redis = new Redis(Lab.redisUri())) {
            IpAddress ue = newAddress();
            String forgotten = attached(forgetful, ue);
            String known = attached(forgetful, newAddress());
            IpAddress quiet = newAddress();
            String unanswered = attached(silent, quiet);
            String aborted = af.newSession();
            af.tell(call(af, aborted, ue));
            String onRx = af.newSession();
            af.tell(call(af, onRx, quiet));
            String onGq = af.newSession();
            af.tell(af.request(GQ, AAR, onGq, avp(FRAMED_IP_ADDRESS, newAddress())));
            new PinDirectory(redis)
                    .claim(Holder.gatewaySession(new SessionId("never;1;1")), List.of(new Imsi(newImsi())))
                    .join();
            List<RawMessage> asked = new CopyOnWriteArrayList<>();
            forgetful.answerAll(
                    request -> asked.add(request) && request.session().equals(known) ? 2001 : 5002);
            af.answerAll(request -> asked.add(request) && request.command() == ASR ? 2001 : 5002);

            // The stack's own PDFs would wait an hour.
            try (ExtraService pdf = auditingPdf()) {
                pdf.awaitReadiness();
                drain("PUT");
                await().atMost(Duration.ofSeconds(40))
                        .untilAsserted(() -> assertThat(Lab.sessions())
                                .doesNotContain("gw:" + forgotten, "af:" + aborted, "af:" + onGq, "gw:never;1;1"));
                silent.expect(RAR);
            } finally {
                drain("DELETE");
            }

            assertThat(Lab.sessions()).contains("gw:" + known, "gw:" + unanswered, "af:" + onRx);
            assertThat(asked).map(RawMessage::session).contains(known).doesNotContain(onRx);
            assertThat(asked)
                    .filteredOn(request -> request.session().equals(onGq))
                    .map(request -> request.one(SPECIFIC_ACTION).number())
                    .containsExactly(0);
            assertThat(Lab.redisText()).doesNotContain(forgotten, aborted, onGq);
            assertThat(Network.trace(ue))
                    .anyMatch(event -> event.contains("the audit has ended") && event.endsWith("does not know it"));
            await().until(() -> af.ask(hangUp(af, onRx)).result() != 3002);
            forgetful.tell(detach(forgetful, known));
            silent.tell(detach(silent, unanswered));
        }
        assertThat(Network.contexts(alice.address())).containsEntry(6, 40_600L);
        ours.hangUp();
        assertThat(alice.station().expectDelete().nsapi()).isEqualTo(Network.MEDIA);
    }

    @Test
    void aNewOriginStateIdEndsThatPeersOlderSessionsEvenIfItUsesAnIdAgain() throws IOException {
        String host = "restarting.peers.test";
        IpAddress ue = newAddress();
        IpAddress later = newAddress();
        try (RawDiameter af = new RawDiameter("af")) {
            String call = af.newSession();
            String first;
            String second;
            try (RawDiameter gateway = new RawDiameter(host, RawDiameter.MASTER_PORT, avp(ORIGIN_STATE_ID, 7))) {
                first = attached(gateway, ue);
                second = attached(gateway, newAddress());
                af.tell(call(af, call, ue));
            }
            try (RawDiameter reconnected = reconnect(host, 7)) {
                reconnected.tell(update(reconnected, first));
            }

            try (RawDiameter restarted = reconnect(host, 8)) {
                restarted.tell(attach(restarted, second, avp(FRAMED_IP_ADDRESS, later), imsi(newImsi())));

                assertThat(af.accept(ASR).session()).isEqualTo(call);
                await().until(() -> !Lab.sessions().contains("gw:" + first));
                assertThat(Network.view(later).path("connections")).hasSize(1);
                restarted.tell(detach(restarted, second));
            }
            af.tell(hangUp(af, call));
        }
    }

    @Test
    void behindAnAgentItIsThatOfTheRequestsAndZeroClaimsNothing() throws IOException {
        try (RawDiameter agent = new RawDiameter("relay")) {
            BiFunction<String, Integer, RawMessage> open =
                    (session, state) -> agent.request(GQ, AAR, "far.peers.test;" + session)
                            .with(
                                    avp(ORIGIN_HOST, "far.peers.test"),
                                    avp(ORIGIN_STATE_ID, state),
                                    avp(FRAMED_IP_ADDRESS, newAddress()));
            agent.tell(open.apply("1", 5));
            agent.tell(open.apply("2", 0));
            assertThat(Lab.sessions()).contains("af:far.peers.test;1", "af:far.peers.test;2");

            agent.tell(open.apply("3", 6));

            await().untilAsserted(() -> assertThat(Lab.sessions())
                    .filteredOn(id -> id.contains("far.peers.test"))
                    .containsExactly("af:far.peers.test;3"));
            agent.tell(hangUp(agent, "far.peers.test;3"));
        }
    }

    @Test
    void aRequestWhoseSenderHasStoppedWaitingIsDroppedButItsEndingIsNot() throws IOException {
        try (RawDiameter gateway = new RawDiameter("pgw")) {
            long now = System.currentTimeMillis() + 2_208_988_800_000L;
            RawAvp sent = avp(ORIGINATION_TIME_STAMP, Octets.copyOf(Longs.toByteArray(now - 2_000)));
            String session = gateway.newSession();
            RawMessage initial = attach(gateway, session, avp(FRAMED_IP_ADDRESS, newAddress()), sent);

            assertThat(gateway.ask(initial.with(avp(MAXIMUM_WAIT_TIME, 1_000))).verdict())
                    .startsWith("5454 its sender stopped waiting");
            assertThat(Lab.redisText()).doesNotContain(session);

            gateway.tell(initial.with(avp(MAXIMUM_WAIT_TIME, 60_000)));
            gateway.tell(detach(gateway, session).with(sent, avp(MAXIMUM_WAIT_TIME, 1_000)));
        }
    }

    /** The master may not have seen the old connection close yet. */
    private static RawDiameter reconnect(String host, int state) {
        return await().ignoreExceptions()
                .until(
                        () -> new RawDiameter(host, RawDiameter.MASTER_PORT, avp(ORIGIN_STATE_ID, state)),
                        Objects::nonNull);
    }

    private static ExtraService auditingPdf() throws IOException {
        String key = Lab.secret("internal-key");
        return new ExtraService(
                "pdf-service",
                18096,
                Map.of("TIER_HTTP_KEY", key, "TIER_PDF_TOKENSERVICE_KEY", key),
                Stream.of(
                        "tier.diameter.identity=pdf-3.ims.test",
                        "tier.pdf.audit-interval=1s",
                        "tier.pdf.token-service.url=http://127.0.0.1:18084"));
    }

    private static void drain(String method) {
        Stream.of("pdf-1", "pdf-2")
                .forEach(pdf -> new Api()
                        .call(method, "/pdfs/" + pdf + ".ims.test/drain", null)
                        .ok());
    }
}
