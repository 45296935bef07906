package org.imstier.system.ipsec;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.imstier.common.data.Octets;
import org.imstier.common.net.IpAddress;
import org.imstier.ipsec.esp.Algorithms;
import org.imstier.ipsec.esp.SessionKeys;
import org.imstier.lab.aka.AkaChallenge;
import org.imstier.lab.sim.Phone;
import org.imstier.lab.sim.UeSecurity;
import org.imstier.sip.message.Headers;
import org.imstier.sip.message.SipRequest;
import org.imstier.sip.message.SipResponse;
import org.imstier.system.support.Child;
import org.imstier.system.support.ExtraPCscf;
import org.imstier.system.support.Lab;
import org.imstier.system.support.Peers;
import org.imstier.system.support.RawPeer;
import org.imstier.system.support.RawSip;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What IPsec keeps out, at the stack's own P-CSCF. {@link LinuxEspIT} shows that it agrees with another ESP. */
@ExtendWith(Lab.class)
class IpsecIT {
    private static final InetSocketAddress P_CSCF = IpAddress.of("127.0.0.1").withPort(5060);
    private static final AtomicInteger UES = new AtomicInteger();

    private final int number = UES.incrementAndGet();
    private final String user = "aka-guarded" + number;
    private final InetSocketAddress local = IpAddress.of("127.47.0." + number).withPort(Phone.PORT);
    private final Phone ue = new Phone(user, local, P_CSCF, event -> {});
    private final Phone peer =
            new Phone("peer" + number, IpAddress.of("127.47.1." + number).withPort(Phone.PORT), P_CSCF, event -> {});
    private UeSecurity security;

    @BeforeEach
    void protect() {
        try {
            security = ue.protect(Algorithms.MD5_NULL);
        } catch (IOException e) {
            Peers.need(false, e.getMessage());
        }
        peer.register(20);
    }

    @AfterEach
    void close() {
        peer.register(0);
        Stream.of(ue, peer).forEach(Phone::close);
        Optional.ofNullable(security).ifPresent(UeSecurity::close);
    }

    @Test
    void aReplayedPacketReachesNobodyAlsoAfterAKill() {
        ue.authenticate(60);
        Octets packet = security.seal(message());
        security.sendPacket(packet);
        peer.respond(peer.expectRequest("MESSAGE"), 200, null);

        assertDropped("replayed", () -> security.sendPacket(packet));
        await().until(() -> Lab.records("security-associations").stream()
                .flatMap(sets -> sets.path("all").valueStream())
                .anyMatch(set -> set.toString().contains(user + "@")
                        && set.at("/counters/atServerPort").asInt() == 2));
        Lab.kill("p-cscf");
        Lab.restore();
        assertDropped("replayed", () -> security.sendPacket(packet));
        assertPasses();
    }

    @Test
    void anAlteredPacketReachesNobodyAndDoesNotUseUpItsNumber() {
        ue.authenticate(20);
        Octets packet = security.seal(message());
        byte[] altered = packet.toByteArray();
        altered[40] ^= 1;

        assertDropped("bad-icv", () -> security.sendPacket(Octets.copyOf(altered)));
        altered[0] ^= 1;
        assertDropped("unknown-spi", () -> security.sendPacket(Octets.copyOf(altered)));
        security.sendPacket(packet);
        peer.respond(peer.expectRequest("MESSAGE"), 200, null);
    }

    @Test
    void anUnprotectedRequestReachesNobodyAtEitherPort() throws IOException {
        ue.authenticate(20);
        try (RawPeer plain = RawPeer.udp(ue.address(), Phone.PORT + 1, P_CSCF);
                RawPeer toProtectedPort = RawPeer.udp(
                        ue.address(), Phone.PORT + 2, IpAddress.of("127.0.0.1").withPort(6100))) {
            RawSip request = new RawSip(message().toUtf8().replace(";branch", ";rport;branch"));

            assertDropped(
                    "unprotected",
                    () -> assertThat(plain.ask(request, 403).header("Warning")).contains("registered with IPsec"));
            assertDropped("unprotected", () -> toProtectedPort.send(request));
        }
    }

    @Test
    void aTemporarySetCarriesOnlyRegister() {
        SipRequest answer = security.answering(ue.newRegister(20), challenge());

        assertDropped("not-established", () -> security.send(message()));
        ue.expectResponse(ue.send(answer, null), 200);
        assertPasses();
    }

    @ParameterizedTest
    @CsvSource({
        "Security-Verify, hmac-md5, hmac-sha-1, 494",
        "Security-Client, hmac-md5, hmac-sha-1, 494",
        "Authorization, aka-, aka-other-, 403",
        "To, aka-, aka-other-, 403"
    })
    void theSecondRegisterMustRepeatWhatWasAgreed(String header, String agreed, String changed, int status) {
        SipRequest answer = security.answering(ue.newRegister(20), challenge());

        ue.expectResponse(
                ue.send(
                        answer.mapHeaders(headers -> headers.mapLines(header, line -> line.replace(agreed, changed))),
                        null),
                status);
        assertThat(Lab.rest().ue(ue.address()).status()).isEqualTo(404);
    }

    @Test
    void aRegisterThatNamesTwoPrivateIdentitiesIsRefused() {
        SipRequest register = security.offering(ue.newRegister(20));

        ue.expectResponse(
                ue.send(
                        register.mapHeaders(
                                headers -> headers.withFirst("Authorization", "Digest username=\"victim\"")),
                        null),
                403);
        ue.expectResponse(
                ue.send(
                        security.offering(ue.newRegister(20))
                                .mapHeaders(headers ->
                                        headers.mapLines("Authorization", line -> line + ", username=\"victim\"")),
                        null),
                403);
    }

    @Test
    void aCoreThatGivesNoKeysLeavesTheHandsetToRegisterWithout() {
        peer.expectResponse(peer.send(security.offering(peer.newRegister(20)), null), 420);
    }

    @Test
    void aRefreshNeedsNoChallengeAndTheDeregistrationsResponseIsStillProtected() {
        SipRequest answer = security.answering(ue.newRegister(20), challenge());
        ue.expectResponse(ue.send(answer, null), 200);
        Headers credentials = answer.headers().only("Authorization");

        ue.expectResponse(ue.send(ue.newRegister(20).mapHeaders(headers -> headers.with(credentials)), null), 200);
        assertPasses();
        ue.expectResponse(ue.send(ue.newRegister(0).mapHeaders(headers -> headers.with(credentials)), null), 200);
        ue.expectResponse(ue.send(ue.newRequest("MESSAGE", peer.identity()), null), 403);
    }

    @Test
    void noKeyIsInAResponseALogATraceOrRest() {
        SipResponse challenge = challenge();
        ue.expectResponse(ue.send(security.answering(ue.newRegister(20), challenge), null), 200);
        assertPasses();
        SessionKeys keys = AkaChallenge.read(
                        challenge.headers().first("WWW-Authenticate").orElseThrow())
                .keys();
        await().until(() -> Lab.trace(ue.address()).body().toString().contains("is registered"));

        assertThat(List.of(
                        new String(challenge.encode(), UTF_8),
                        Lab.log("p-cscf"),
                        Lab.rest().ue(ue.address()).body().toString(),
                        Lab.trace(ue.address()).body().toString()))
                .allSatisfy(text -> assertThat(text)
                        .doesNotContainIgnoringCase(keys.ck().toHex(), keys.ik().toHex()));
    }

    @Test
    void withoutTheRightToARawSocketItSaysSoOnceAndRefusesSecAgree() throws Exception {
        try (Child pCscf = new Child(
                        Map.of("TIER_REDIS_URI", Lab.redisUri()),
                        Peers.require("setpriv", "util-linux"),
                        "--bounding-set=-net_raw",
                        "--inh-caps=-net_raw",
                        Path.of(System.getProperty("java.home"), "bin", "java"),
                        "-XX:TieredStopAtLevel=1",
                        "-jar",
                        Lab.HOME
                                .resolve("p-cscf-service/target/p-cscf-service.jar")
                                .toAbsolutePath(),
                        "--server.port=18091",
                        "--spring.profiles.active=local",
                        "--tier.diameter.identity=no-raw.ims.test",
                        "--tier.p-cscf.pool=no-raw",
                        "--tier.p-cscf.port=" + ExtraPCscf.PORT,
                        "--tier.p-cscf.core=sip:127.0.0.1:5070");
                Phone handset = new Phone(user, ue.address().withPort(5070), ExtraPCscf.ADDRESS, event -> {})) {
            await().atMost(Duration.ofSeconds(90))
                    .until(() -> pCscf.output().contains("Started PCscfService") || !pCscf.isAlive());

            handset.expectResponse(handset.send(security.offering(handset.newRegister(20)), null), 420);
            assertThat(pCscf.output()).containsOnlyOnce("IPsec is off").contains("CAP_NET_RAW");
        }
    }

    private SipResponse challenge() {
        return ue.expectResponse(ue.send(security.offering(ue.newRegister(20)), null), 401);
    }

    private Octets message() {
        return Octets.copyOf(ue.newRequest("MESSAGE", peer.identity()).encode());
    }

    private void assertPasses() {
        SipRequest sent = ue.send(ue.newRequest("MESSAGE", peer.identity()), null);
        peer.respond(peer.expectRequest("MESSAGE"), 200, null);
        ue.expectResponse(sent, 200);
    }

    private void assertDropped(String reason, Runnable send) {
        double before = dropped(reason);
        send.run();
        await().until(() -> dropped(reason) > before);
        assertThat(peer.inbox().poll(message -> message instanceof SipRequest, Duration.ofMillis(200)))
                .isEmpty();
    }

    private static double dropped(String reason) {
        HttpRequest request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:18081/actuator/prometheus"))
                .header("Authorization", "Bearer " + Lab.secret("api-key"))
                .build();
        return HttpClient.newHttpClient()
                .sendAsync(request, HttpResponse.BodyHandlers.ofLines())
                .join()
                .body()
                .filter(line -> line.startsWith("tier_ipsec_dropped_total") && line.contains('"' + reason + '"'))
                .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
                .findFirst()
                .orElseThrow();
    }
}
