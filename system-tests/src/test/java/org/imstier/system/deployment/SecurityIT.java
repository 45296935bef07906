package org.imstier.system.deployment;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.imstier.system.support.RawDiameter.verdictOn;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Date;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.imstier.common.data.Octets;
import org.imstier.common.net.IpAddress;
import org.imstier.gtp.tft.TftOperation;
import org.imstier.lab.sim.LabUe;
import org.imstier.lab.support.RestClient;
import org.imstier.system.support.Api;
import org.imstier.system.support.Certificates;
import org.imstier.system.support.ExtraService;
import org.imstier.system.support.Lab;
import org.imstier.system.support.Network;
import org.imstier.system.support.Pcc;
import org.imstier.system.support.RawDiameter;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A second master with roles, an allow-list and TLS for Diameter, and the doors of the stack itself. */
@ExtendWith(Lab.class)
class SecurityIT {
    private static final String MASTER = "master-3.ims.test";
    private static final String ROOT = "http://127.0.0.1:" + ExtraService.MASTER_HTTP_PORT + "/api/v1";
    private static final String SESSION =
            "{'ue': {'address': '10.71.0.1'}, 'components': [{'number': 1, 'type': 'AUDIO'}]}";

    private static Certificates ours;
    private static RSAKey issuerKey;
    private static HttpServer issuer;
    private static ExtraService master;

    @RegisterExtension
    final Network network = new Network();

    @BeforeAll
    static void start() throws Exception {
        ours = Certificates.forNames("peers", "DNS:" + MASTER, "DNS:*.secure.test");
        issuerKey = new RSAKeyGenerator(2048).keyID("1").generate();
        issuer = HttpServer.create(IpAddress.of("127.0.0.1").withPort(0), 0);
        issuer.createContext("/keys", exchange -> {
            byte[] keys = new JWKSet(issuerKey).toString().getBytes(UTF_8);
            exchange.sendResponseHeaders(200, keys.length);
            exchange.getResponseBody().write(keys);
            exchange.close();
        });
        issuer.start();
        List<String> settings = new ArrayList<>(List.of(
                "tier.diameter.allowed-peers=*.ims.test@127.0.0.1, *.secure.test, Old.Plain.Test@127.0.0.0/8, far.test@192.0.2.0/24",
                "tier.diameter.ssl-bundle=peers",
                "tier.diameter.plain-peers=127.0.0.1",
                "tier.http.rate=30",
                "tier.http.jwt.jwk-set-uri=http://127.0.0.1:"
                        + issuer.getAddress().getPort() + "/keys",
                "tier.http.jwt.issuer=https://issuer.test",
                "tier.http.jwt.audience=tier"));
        settings.addAll(ours.asBundle("peers"));
        List<String> roles = List.of("read-only", "af", "af", "gateway", "read-only");
        for (int i = 0; i < roles.size(); i++) {
            settings.addAll(Stream.of("name=client-" + i, "role=" + roles.get(i), "key=" + keyOf(i))
                    .map(("tier.http.clients[" + i + "].")::concat)
                    .toList());
        }
        master = ExtraService.master(MASTER, settings.toArray(String[]::new));
        master.awaitReadiness();
    }

    @AfterAll
    static void stop() throws IOException {
        issuer.stop(0);
        master.close();
    }

    @ParameterizedTest
    @ValueSource(ints = {8080, 18081, 18082, 18084, 18085})
    void everyPortNeedsACredentialForAllButItsProbes(int port) {
        for (String path : List.of(
                "/api/v1/traffic", "/internal/v1/keys", "/actuator", "/actuator/health/../../internal/v1/keys")) {
            assertThat(RestClient.get(URI.create("http://127.0.0.1:" + port + path), null)
                            .status())
                    .as(path)
                    .isEqualTo(401);
        }
        assertThat(RestClient.get(URI.create("http://127.0.0.1:" + port + "/actuator/health/liveness"), null)
                        .status())
                .isEqualTo(200);
    }

    @Test
    void anAfTouchesOnlyItsOwnSessions() {
        Api first = new Api(ROOT).as(keyOf(1));
        Api second = new Api(ROOT).as(keyOf(2));
        String own = "/sessions/"
                + first.call("POST", "/sessions", SESSION).ok().path("id").asString();

        String other = "/sessions/"
                + second.call("POST", "/sessions", SESSION, "Tier-Session-Owner", "client-1")
                        .ok()
                        .path("id")
                        .asString();

        assertThat(other).isNotEqualTo(own);
        assertThat(second.get("/sessions").path("items"))
                .map(item -> "/sessions/" + item.path("id").asString())
                .containsExactly(other);
        assertThat(Stream.of("GET", "DELETE"))
                .map(method -> second.call(method, own, null).status())
                .containsOnly(403);
        assertThat(second.call("GET", "/ues/10.71.0.1/sessions", null).problem())
                .isEqualTo("403 client-2 has the role AF, which does not allow this request");
        first.call("DELETE", own, null).ok();
        new Api(ROOT).call("DELETE", other, null).ok();
    }

    @Test
    void aGatewayTouchesOnlyItsOwnAndAReaderChangesNothing() {
        Api gateway = new Api(ROOT).as(keyOf(3));
        Api reader = new Api(ROOT).as(keyOf(0));
        String body = "{'ue': {'address': '10.71.0.2'}}";
        gateway.call("PUT", "/gateways/Client-3/sessions/1", body).ok();

        assertThat(gateway.call("PUT", "/gateways/client-4/sessions/1", body).status())
                .isEqualTo(403);
        assertThat(RestClient.get(URI.create(ROOT + "/gateways/client-3/%2e%2e/client-4/sessions"), keyOf(3))
                        .status())
                .isEqualTo(403);
        assertThat(reader.get("/gateways/client-3/sessions").path("items")).hasSize(1);
        assertThat(reader.call("DELETE", "/gateways/client-3/sessions/1", null).status())
                .isEqualTo(403);
        assertThat(reader.call("POST", "/keys/rotate", null).status()).isEqualTo(403);
        gateway.call("DELETE", "/gateways/client-3/sessions/1", null).ok();
    }

    @Test
    void aJwtCountsOnlyWithItsIssuersSignatureOurAudienceAnExpiryAndARole() throws Exception {
        JWTClaimsSet good = new JWTClaimsSet.Builder()
                .issuer("https://issuer.test")
                .audience("tier")
                .subject("noc")
                .claim("role", List.of("billing", "read-only"))
                .expirationTime(Date.from(Instant.now().plusSeconds(60)))
                .build();
        assertThat(statusWith(signed(good, issuerKey))).isEqualTo(200);
        assertThat(new Api(ROOT)
                        .as(signed(good, issuerKey))
                        .call("POST", "/keys/rotate", null)
                        .status())
                .isEqualTo(403);

        assertThat(statusWith(signed(good, new RSAKeyGenerator(2048).keyID("1").generate())))
                .isEqualTo(401);
        for (UnaryOperator<JWTClaimsSet.Builder> fault : List.<UnaryOperator<JWTClaimsSet.Builder>>of(
                claims -> claims.issuer("https://other.test"),
                claims -> claims.audience("other"),
                claims -> claims.expirationTime(null),
                claims -> claims.expirationTime(Date.from(Instant.now().minusSeconds(600))),
                claims -> claims.claim("role", "billing"))) {
            assertThat(statusWith(
                            signed(fault.apply(new JWTClaimsSet.Builder(good)).build(), issuerKey)))
                    .isEqualTo(401);
        }
    }

    @Test
    void aCallerAboveItsRateGets429AndOthersDoNot() {
        await().pollInterval(Duration.ofMillis(1))
                .until(() -> IntStream.range(0, 40)
                        .parallel()
                        .anyMatch(request -> RestClient.get(URI.create(ROOT + "/none"), keyOf(4))
                                        .status()
                                == 429));

        assertThat(statusWith(keyOf(0))).isEqualTo(200);
    }

    @Test
    void aDiameterPeerMustBeOnTheListAndOnTlsHaveACertificateForItsName() throws Exception {
        assertThat(verdictOn("old.plain.test", plain("127.0.0.1"))).isEqualTo("2001");
        assertThat(verdictOn("af.secure.test", secure(ours.toContext()))).isEqualTo("2001");

        assertThat(verdictOn("stranger.test", plain("127.0.0.1")))
                .isEqualTo("3010 stranger.test at 127.0.0.1 is not among tier.diameter.allowed-peers");
        assertThat(verdictOn("far.test", plain("127.0.0.1"))).startsWith("3010");
        assertThat(verdictOn("a.b.secure.test", secure(ours.toContext())))
                .isEqualTo("3010 the certificate of 127.0.0.9 is not for a.b.secure.test");
        assertThatThrownBy(() -> verdictOn("af.secure.test", plain("127.0.0.9")))
                .isInstanceOf(IOException.class);
        SSLContext forged = Certificates.forNames("forged", "DNS:af.secure.test")
                .toBundle(ours)
                .createSslContext();
        assertThatThrownBy(() -> verdictOn("af.secure.test", secure(forged))).isInstanceOf(IOException.class);
    }

    @Test
    void noLogHasAKeyOrAWholeTokenOrALineOfTheNetworksMaking() throws IOException {
        LabUe alice = network.registered();
        Octets token =
                Network.boundCall(alice, network.registered(), 5000).caller().token();
        assertThat(network.registered()
                        .station()
                        .activate(Network.MEDIA, Network.GREEDY, Network.tft(TftOperation.CREATE_NEW_TFT, token))
                        .cause()
                        .value())
                .isEqualTo(209);
        try (RawDiameter af = new RawDiameter("af")) {
            assertThat(af.ask(Pcc.hangUp(af, "af;1\r\nFORGED LINE")).result()).isNotEqualTo(2001);
        }
        String secret = token.slice(token.length() - 16, token.length()).toHex();

        assertThat(Stream.of("p-cscf", "master", "pdf-1", "pdf-2", "token", "gateway")
                                .map(Lab::log)
                                .collect(Collectors.joining())
                        + master.log()
                        + Network.wholeTrace(alice.address()))
                .doesNotContainIgnoringCase(
                        secret,
                        Lab.secret("api-key"),
                        Lab.secret("internal-key"),
                        Lab.secret("redis-password"),
                        keyOf(1),
                        "\nFORGED");
    }

    private static String keyOf(int client) {
        return "the-key-of-client-" + client;
    }

    private static int statusWith(String credential) {
        return RestClient.get(URI.create(ROOT + "/pdfs"), credential).status();
    }

    private static String signed(JWTClaimsSet claims, RSAKey key) throws JOSEException {
        SignedJWT jwt = new SignedJWT(
                new JWSHeader.Builder(JWSAlgorithm.RS256).keyID("1").build(), claims);
        jwt.sign(new RSASSASigner(key));
        return jwt.serialize();
    }

    private static Socket plain(String from) throws IOException {
        return new Socket(
                InetAddress.getLoopbackAddress(),
                ExtraService.DIAMETER_PORT,
                IpAddress.of(from).toInetAddress(),
                0);
    }

    private static Socket secure(SSLContext context) throws IOException {
        return context.getSocketFactory().createSocket(plain("127.0.0.9"), MASTER, ExtraService.DIAMETER_PORT, true);
    }
}
