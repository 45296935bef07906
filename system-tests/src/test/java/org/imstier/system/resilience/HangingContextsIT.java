package org.imstier.system.resilience;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.imstier.system.support.DiameterCodes.SESSION_ID;
import static org.imstier.system.support.DiameterCodes.SUBSCRIPTION_ID;
import static org.imstier.system.support.DiameterCodes.SUBSCRIPTION_ID_DATA;

import com.google.common.hash.Hashing;
import com.google.common.util.concurrent.RateLimiter;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.data.Octets;
import org.imstier.common.id.Apn;
import org.imstier.common.id.Imsi;
import org.imstier.common.id.Nsapi;
import org.imstier.common.net.IpAddress;
import org.imstier.common.net.IpPrefix;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.codec.GtpPacket;
import org.imstier.gtp.codec.MessageType;
import org.imstier.gtp.codec.Teid;
import org.imstier.gtp.element.EndUserAddress;
import org.imstier.gtp.element.ProtocolConfigurationOptions;
import org.imstier.gtp.path.ControlEndpoint;
import org.imstier.gtp.path.PathSettings;
import org.imstier.gtp.path.Retransmission;
import org.imstier.gtp.path.UdpSocket;
import org.imstier.gtp.qos.QosProfile;
import org.imstier.gtp.qos.TrafficClass;
import org.imstier.gtp.sgsn.Activations;
import org.imstier.gtp.tunnel.Acceptance;
import org.imstier.gtp.tunnel.CreateRequest;
import org.imstier.gtp.tunnel.DeleteRequest;
import org.imstier.gtp.tunnel.GsnEnds;
import org.imstier.gtp.tunnel.RequestedContext;
import org.imstier.gtp.tunnel.TunnelEnd;
import org.imstier.system.support.ExtraGateway;
import org.imstier.system.support.FaultyPath;
import org.imstier.system.support.Lab;
import org.imstier.system.support.RawMessage;
import org.imstier.system.support.RawSgsn;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;

/**
 * Many activations through a network that loses and repeats datagrams, with policy delays on both sides of the SGSN's
 * timeout. {@code -Dactivations} sets their number. The seed fixes each one's delay and the fate of its datagrams.
 */
@ExtendWith(Lab.class)
class HangingContextsIT {
    private static final int ACTIVATIONS = Integer.getInteger("activations", 300);
    private static final long SEED = 6;
    private static final int PER_SECOND = 40;
    private static final double LOSS = 0.2;
    private static final double DUPLICATION = 0.1;
    private static final Retransmission RETRANSMISSION = new Retransmission(Duration.ofMillis(300), 3);
    private static final Duration WAIT = RETRANSMISSION.total();
    private static final int POOL_BITS = 32 - Integer.numberOfLeadingZeros(ACTIVATIONS + 1);
    private static final Nsapi NSAPI = new Nsapi(5);

    @RegisterExtension
    static final ExtraGateway GATEWAY =
            new ExtraGateway("apns.ims.ipv4-pool=127.48.0.0/" + (32 - POOL_BITS), "t3-response=3s");

    private final Scheduler scheduler = new Scheduler("sgsn", 1);
    private final Map<String, TunnelEnd> contexts = new ConcurrentHashMap<>();
    private final Map<String, AtomicInteger> copies = new ConcurrentHashMap<>();
    private final Map<Integer, String> subjects = new ConcurrentHashMap<>();

    @AfterEach
    void close() {
        scheduler.close();
    }

    @Test
    void withTheMechanismsSgsnGatewayAndPdfEndWithTheSameContextsAndNoAddressIsLost() throws IOException {
        IpAddress address = IpAddress.of("127.0.0.50");
        try (ControlEndpoint sgsn =
                open(address, PathSettings.of(RETRANSMISSION, IpPrefix.host(ExtraGateway.ADDRESS)))) {
            Activations activations = new Activations(sgsn, scheduler);

            run(
                    address,
                    (imsi, request) -> activations.create(imsi, request, List.of(ExtraGateway.ADDRESS), WAIT),
                    activations::delete);

            await().atMost(Duration.ofSeconds(30))
                    .pollInterval(Duration.ofSeconds(1))
                    .during(Duration.ofSeconds(2))
                    .untilAsserted(() -> {
                        assertThat(ExtraGateway.imsis().stream().sorted())
                                .isEqualTo(contexts.keySet().stream().sorted().toList());
                        assertThat(sessionsAtPdfs()).isEqualTo(sessionsAtGateway());
                        assertThat(ExtraGateway.sessions()).hasSameSizeAs(contexts.keySet());
                    });
            report("on");
            assertThat(contexts.size() + freeAddresses()).isEqualTo((1 << POOL_BITS) - 2);
        } finally {
            restart("127.0.0.50", "127.0.0.52");
        }
    }

    /** A standard SGSN: it gives no wait time, drops a late response, and makes each request once. */
    @Test
    @Tag("long")
    void withoutThemContextsHang() throws Exception {
        IpAddress address = IpAddress.of("127.0.0.51");
        try (ControlEndpoint sgsn = open(address, PathSettings.of(RETRANSMISSION))) {
            run(
                    address,
                    (imsi, request) -> sgsn.request(request, ExtraGateway.ADDRESS),
                    (request, gateway) -> sgsn.request(request.toMessage(gateway.teid()), gateway.address()));
            Thread.sleep(WAIT.multipliedBy(3).toMillis());

            report("off");
            assertThat(ExtraGateway.imsis())
                    .containsAll(contexts.keySet())
                    .hasSizeGreaterThan(contexts.size() + ACTIVATIONS / 10);
        } finally {
            restart("127.0.0.51");
        }
    }

    /** Every second UE deletes its context again. */
    private void run(
            IpAddress sgsn,
            BiFunction<Imsi, GtpMessage, CompletableFuture<GtpMessage>> create,
            BiFunction<DeleteRequest, TunnelEnd, CompletableFuture<GtpMessage>> delete) {
        GATEWAY.link().delay(policyDelays());
        RateLimiter pace = RateLimiter.create(PER_SECOND);
        List<CompletableFuture<Object>> lives = new ArrayList<>();
        for (int number = 1; number <= ACTIVATIONS; number++) {
            pace.acquire();
            Imsi imsi = new Imsi("00104%010d".formatted(number));
            boolean leaves = number % 2 == 0;
            lives.add(create.apply(imsi, request(imsi, new TunnelEnd(sgsn, new Teid(number))))
                    .thenCompose(response -> {
                        if (response.cause().isAcceptance()) {
                            TunnelEnd gateway = Acceptance.read(response).ggsn().control(Teid.NONE);
                            if (leaves) {
                                return delete.apply(new DeleteRequest(NSAPI, true), gateway);
                            }
                            contexts.put(imsi.toString(), gateway);
                        }
                        return completedFuture(response);
                    })
                    .handle((response, failure) -> imsi));
        }
        Futures.all(lives).join();
        assertThat(contexts).hasSizeBetween(ACTIVATIONS / 20, ACTIVATIONS / 2);
    }

    /** From none to one and a half times the SGSN's timeout, on the way to the PDF or back. */
    private static Function<RawMessage, Duration> policyDelays() {
        Map<String, Duration> answerDelays = new ConcurrentHashMap<>();
        return message -> {
            String session = message.one(SESSION_ID).text();
            if (!message.isRequest() || message.all(SUBSCRIPTION_ID).isEmpty()) {
                return message.isRequest()
                        ? Duration.ZERO
                        : requireNonNullElse(answerDelays.remove(session), Duration.ZERO);
            }
            Random random = seeded(message.all(SUBSCRIPTION_ID)
                    .get(0)
                    .one(SUBSCRIPTION_ID_DATA)
                    .text());
            Duration delay = Duration.ofMillis(random.nextLong(WAIT.toMillis() * 3 / 2));
            boolean back = random.nextBoolean();
            answerDelays.put(session, back ? delay : Duration.ZERO);
            return back ? Duration.ZERO : delay;
        };
    }

    private ControlEndpoint open(IpAddress address, PathSettings settings) {
        FaultyPath path = new FaultyPath(new UdpSocket(address.withPort(ControlEndpoint.PORT)), this::fateOf);
        ControlEndpoint endpoint = new ControlEndpoint(path, settings, 0, scheduler, Clock.systemUTC());
        endpoint.open((request, deadline) -> completedFuture(Optional.empty()), Map.of());
        return endpoint;
    }

    /**
     * A Create and its responses go by their IMSI. Other messages have only TEIDs and numbers that the seed does not
     * fix.
     */
    private List<Duration> fateOf(Octets datagram, boolean incoming) {
        int sequence = GtpPacket.decode(datagram).orElseThrow().sequence();
        if (datagram.at(1) == MessageType.CREATE_PDP_CONTEXT_REQUEST.code()) {
            subjects.put(sequence, datagram.slice(13, 21).toHex());
        }
        String subject = datagram.at(1) + "/" + subjects.getOrDefault(sequence, "");
        Random random = seeded(subject + "/"
                + copies.computeIfAbsent(subject, unused -> new AtomicInteger()).incrementAndGet());
        int arriving = random.nextDouble() < LOSS ? 0 : random.nextDouble() < DUPLICATION ? 2 : 1;
        return random.longs(arriving, 0, 150).mapToObj(Duration::ofMillis).toList();
    }

    private static Random seeded(String subject) {
        return new Random(Hashing.sha256().hashString(SEED + subject, UTF_8).asLong());
    }

    private static GtpMessage request(Imsi imsi, TunnelEnd sgsn) {
        RequestedContext context = new RequestedContext(
                NSAPI,
                new GsnEnds(sgsn.address(), sgsn.teid(), sgsn),
                QosProfile.of(TrafficClass.INTERACTIVE, 64),
                null,
                ProtocolConfigurationOptions.NONE);
        return new CreateRequest.Primary(imsi, null, new Apn("ims"), EndUserAddress.DYNAMIC_IPV4, context).toMessage();
    }

    /** It takes them all, to count them. */
    private static int freeAddresses() throws IOException {
        GATEWAY.link().delay(message -> Duration.ZERO);
        try (RawSgsn sgsn = new RawSgsn("127.0.0.52", ExtraGateway.ADDRESS)) {
            for (int free = 0; ; free++) {
                int cause = RawSgsn.cause(sgsn.ask(16, "00000000", sgsn.create("00105%010d".formatted(free), "0e00")));
                if (cause != 128) {
                    assertThat(cause).isEqualTo(211);
                    return free;
                }
            }
        }
    }

    /** Leaves the gateway empty, by telling it that these SGSNs have restarted. */
    private static void restart(String... sgsns) throws IOException {
        GATEWAY.link().delay(message -> Duration.ZERO);
        for (String address : sgsns) {
            try (RawSgsn sgsn = new RawSgsn(address, ExtraGateway.ADDRESS)) {
                sgsn.ask(18, "00000000", "0e01");
            }
        }
        await().atMost(Duration.ofMinutes(5))
                .pollInterval(Duration.ofSeconds(1))
                .until(() -> ExtraGateway.imsis().isEmpty());
    }

    private static List<String> sessionsAtGateway() {
        return Lab.records("connections:" + ExtraGateway.IDENTITY).stream()
                .map(connection -> connection.path("session").asString())
                .sorted()
                .toList();
    }

    private static List<String> sessionsAtPdfs() {
        return Lab.records("subscribers").stream()
                .flatMap(subscriber -> subscriber.path("gatewaySessions").valueStream())
                .map(session -> session.path("id").asString())
                .filter(id -> id.startsWith(ExtraGateway.IDENTITY))
                .sorted()
                .toList();
    }

    private void report(String mechanisms) {
        int atGateway = ExtraGateway.imsis().size();
        System.out.printf(
                "Mechanisms %s, %d activations: %d contexts at the SGSN, %d at the gateway, %d at the PDFs; %d hang%n",
                mechanisms,
                ACTIVATIONS,
                contexts.size(),
                atGateway,
                sessionsAtPdfs().size(),
                atGateway - contexts.size());
    }
}
