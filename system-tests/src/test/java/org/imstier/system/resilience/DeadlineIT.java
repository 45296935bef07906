package org.imstier.system.resilience;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.imstier.lab.sim.MobileStation.PRIMARY;
import static org.imstier.system.support.DiameterCodes.CC_REQUEST_TYPE;
import static org.imstier.system.support.Network.GREEDY;
import static org.imstier.system.support.Network.MEDIA;

import com.google.common.base.Stopwatch;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.stream.Stream;
import org.imstier.common.data.Octets;
import org.imstier.common.net.IpAddress;
import org.imstier.gtp.tft.TftOperation;
import org.imstier.gtp.tft.TrafficFlowTemplate;
import org.imstier.lab.sim.LabUe;
import org.imstier.lab.sim.MobileStation;
import org.imstier.lab.sim.SgsnOptions;
import org.imstier.lab.wire.Summaries;
import org.imstier.store.redis.Redis;
import org.imstier.system.support.Api;
import org.imstier.system.support.ExtraGateway;
import org.imstier.system.support.FaultyPath;
import org.imstier.system.support.Lab;
import org.imstier.system.support.Network;
import org.imstier.system.support.RawMessage;
import org.imstier.system.support.RawSgsn;
import org.imstier.system.support.Sgsns;
import org.imstier.system.support.Stations;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** A request is answered in its sender's time, and one that is given up, by either side, leaves nothing. */
@ExtendWith(Lab.class)
class DeadlineIT {
    private static final String NO_TEID = "00000000";
    private static final String WAIT_ONE_SECOND = "ff00077ed901000003e8";
    private static final String GAVE_UP = "ff00037ed902";
    private static final Duration TOO_LONG = Duration.ofMillis(1_500);

    /** Its pool has two addresses, so one that is not given back is soon missed. */
    @RegisterExtension
    static final ExtraGateway GATEWAY = new ExtraGateway("apns.ims.ipv4-pool=127.47.0.0/30", "response-time=2500ms");

    @RegisterExtension
    final Network network = new Network();

    private final String imsi = RawSgsn.newImsi();

    @BeforeEach
    void bothAddressesAreFree() throws IOException {
        GATEWAY.link().delay(message -> Duration.ZERO);
        await().until(() -> ExtraGateway.imsis().isEmpty());
        try (RawSgsn sgsn = new RawSgsn("127.0.0.20", ExtraGateway.ADDRESS)) {
            List<String> created = new ArrayList<>();
            while (created.size() < 3) {
                created.add(sgsn.ask(16, NO_TEID, sgsn.create(RawSgsn.newImsi(), "")));
            }
            assertThat(created).map(RawSgsn::cause).containsExactly(128, 128, 211);
            sgsn.delete(created.get(0));
            sgsn.delete(created.get(1));
        }
    }

    @ParameterizedTest
    @CsvSource({"true, 5454", "false, 2001"})
    void aCreateIsGivenUpInTheSendersTimeAndUndoneWhereverThePolicyWasSlow(boolean onTheWayThere, long result)
            throws IOException {
        GATEWAY.link()
                .delay(message ->
                        message.isRequest() == onTheWayThere && isInitial(message) ? TOO_LONG : Duration.ZERO);
        try (RawSgsn sgsn = new RawSgsn("127.0.0.21", ExtraGateway.ADDRESS)) {
            Stopwatch waiting = Stopwatch.createStarted();

            String refusal = sgsn.ask(16, NO_TEID, sgsn.create(imsi, "") + WAIT_ONE_SECOND);

            assertThat(waiting.elapsed()).isBetween(Duration.ofMillis(700), Duration.ofSeconds(1));
            assertThat(refusal).matches("3211....00000022....0000" + "01c7" + "0e.." + "1405" + GAVE_UP);
            await().until(() -> !GATEWAY.link().answers().isEmpty());
            assertThat(GATEWAY.link().answers().get(0).result()).isEqualTo(result);
            awaitNothingLeftOf(imsi);
        }
    }

    @Test
    void anEchoSetsTheTimeOfThePathAndAStandardPeerGetsTheConfiguredOne() throws IOException {
        try (RawSgsn sgsn = new RawSgsn("127.0.0.22", ExtraGateway.ADDRESS)) {
            slowInitialAnswers(TOO_LONG);
            sgsn.delete(sgsn.ask(16, NO_TEID, sgsn.create(imsi, "")));

            slowInitialAnswers(Duration.ofMillis(2_600));
            assertThat(sgsn.ask(16, NO_TEID, sgsn.create(imsi, ""))).matches(".*01c7" + "0e.." + "1405");
            awaitNothingLeftOf(imsi);

            slowInitialAnswers(TOO_LONG);
            sgsn.ask(1, NO_TEID, WAIT_ONE_SECOND);
            assertThat(sgsn.ask(16, NO_TEID, sgsn.create(imsi, ""))).endsWith(GAVE_UP);
            awaitNothingLeftOf(imsi);

            sgsn.delete(sgsn.ask(16, NO_TEID, sgsn.create(imsi, "") + "ff00077ed90100001388"));
        }
    }

    @Test
    void aCreateThatWaitsForStorageIsGivenUpToo() throws IOException {
        try (RawSgsn sgsn = new RawSgsn("127.0.0.21", ExtraGateway.ADDRESS);
                Redis redis = new Redis(Lab.redisUri())) {
            GATEWAY.link().delay(message -> {
                if (!message.isRequest() && isInitial(message)) {
                    redis.call(commands -> commands.clientPause(1_200)).join();
                }
                return Duration.ZERO;
            });

            assertThat(sgsn.ask(16, NO_TEID, sgsn.create(imsi, "") + WAIT_ONE_SECOND))
                    .endsWith(GAVE_UP);

            awaitNothingLeftOf(imsi);
        }
    }

    @Test
    void aSecondaryContextThatIsGivenUpLeavesItsPrimaryAndAnUpdateLeavesTheTwoSidesAgreed() {
        LabUe ue = network.registered(network.sgsn("127.0.0.23", options().waiting(Duration.ofSeconds(1))));
        LabUe other = network.registered();
        Octets first = ue.call(other, 5000).caller().token();
        Octets second = ue.call(other, 5002).caller().token();
        Function<RawMessage, Duration> slowAnswers =
                message -> message.isRequest() ? Duration.ZERO : Duration.ofMillis(1_100);

        GATEWAY.link().delay(slowAnswers);
        assertThat(Summaries.of(ue.station().modify(PRIMARY, GREEDY, null))).contains("cause 128");
        assertThat(Summaries.of(ue.station().activate(MEDIA, GREEDY, null))).contains("cause 221");
        TrafficFlowTemplate filter = MobileStation.tft(TftOperation.CREATE_NEW_TFT);
        assertThat(Summaries.of(ue.station().activate(MEDIA, GREEDY, filter))).endsWith("gave up");
        await().until(() -> GATEWAY.link().answers().size() == 2);
        GATEWAY.link().delay(message -> Duration.ZERO);
        assertThat(Network.contexts(ue.address())).containsOnlyKeys(5);

        await().until(() -> ue.station()
                .activate(MEDIA, GREEDY, Network.tft(TftOperation.CREATE_NEW_TFT, first))
                .cause()
                .isAcceptance());
        GATEWAY.link().delay(slowAnswers);
        assertThat(Summaries.of(ue.station().modify(MEDIA, GREEDY, Network.tft(TftOperation.NO_TFT_OPERATION, second))))
                .endsWith("gave up");
        GATEWAY.link().delay(message -> Duration.ZERO);
        assertThat(Network.kbps(ue.station().expectUpdate().qos())).isEqualTo(88);
        assertThat(Network.contexts(ue.address())).containsEntry(6, 81_200L);
    }

    @Test
    void aDecisionWhoseAnswerWasLostIsPushed() {
        LabUe ue = network.registered(network.sgsn("127.0.0.23", options().waiting(Duration.ofSeconds(1))));
        LabUe other = network.registered();
        Network.boundCall(ue, other, 5000);
        Octets second = ue.call(other, 5002).caller().token();
        AtomicBoolean first = new AtomicBoolean(true);
        GATEWAY.link()
                .delay(message ->
                        !message.isRequest() && first.getAndSet(false) ? Duration.ofMillis(4_300) : Duration.ZERO);

        assertThat(Summaries.of(ue.station().modify(MEDIA, GREEDY, Network.tft(TftOperation.NO_TFT_OPERATION, second))))
                .endsWith("gave up");

        await().until(() -> GATEWAY.link().answers().size() > 1);
        assertThat(Network.kbps(ue.station().expectUpdate().qos())).isEqualTo(88);
    }

    @Test
    void aDecisionThatComesBeforeItsContextIsStoredIsSentAgain() {
        List<JsonNode> calls =
                Stream.of("127.47.0.1", "127.47.0.2").map(Network::audioSession).toList();
        try {
            slowInitialAnswers(Duration.ofMillis(900));

            MobileStation station = network.takingRequests(network.sgsn("127.0.0.23", options()))
                    .station();

            assertThat(station.accept(Stations.expectInitiate(station), MEDIA)
                            .cause()
                            .isAcceptance())
                    .isTrue();
            assertThat(GATEWAY.link().answers()).anyMatch(answer -> answer.result() == 3004);
        } finally {
            calls.forEach(call -> new Api()
                    .call("DELETE", "/sessions/" + call.path("id").asString(), null)
                    .ok());
        }
    }

    @Test
    void aRefusedRetryDoesNotKeepALostContextFromBeingWithdrawn() {
        AtomicBoolean deaf = new AtomicBoolean();
        FaultyPath.Fate fate =
                (datagram, incoming) -> deaf.get() && datagram.at(1) == 17 ? List.of() : List.of(Duration.ZERO);
        MobileStation station = network.station(network.sgsn(
                "127.0.0.23",
                Sgsns.through(socket -> new FaultyPath(socket, fate)).waiting(Duration.ofSeconds(1))));
        station.attach();
        TrafficFlowTemplate filter = MobileStation.tft(TftOperation.CREATE_NEW_TFT);
        deaf.set(true);
        assertThatThrownBy(() -> station.activate(MEDIA, GREEDY, filter)).hasMessageContaining("did not answer");
        deaf.set(false);

        assertThat(station.activate(MEDIA, GREEDY, filter).cause().isAcceptance())
                .isFalse();

        await().untilAsserted(
                        () -> assertThat(Network.contexts(station.address())).containsOnlyKeys(5));
    }

    @Test
    void theSgsnTriesASecondGatewayWhenTheFirstGivesUp() {
        slowInitialAnswers(TOO_LONG);
        SgsnOptions both =
                Sgsns.toward(ExtraGateway.ADDRESS, IpAddress.of("127.0.0.2")).waiting(Duration.ofSeconds(1));
        MobileStation station = network.station(network.sgsn("127.0.0.23", both));

        station.attach();

        assertThat(station.address().toString()).startsWith("127.45.");
        await().until(() -> ExtraGateway.sessions().isEmpty());
        assertThat(Network.view(station.imsi()).path("connections"))
                .map(connection -> connection.path("gateway").asString())
                .containsExactly("gateway.ims.test");
    }

    /** An acceptance that is late gets a Delete. One that is lost has the Create withdrawn in an Echo Request. */
    @ParameterizedTest
    @CsvSource({"true, 20", "false, 1"})
    void theSgsnRemovesAContextWhoseAcceptanceItHasMissed(boolean arrives, int removal) {
        List<Integer> sent = new CopyOnWriteArrayList<>();
        FaultyPath.Fate fate = (datagram, incoming) -> {
            if (!incoming) {
                sent.add(datagram.at(1));
            }
            return datagram.at(1) != 17 ? List.of(Duration.ZERO) : arrives ? List.of(TOO_LONG) : List.of();
        };
        SgsnOptions faulty =
                Sgsns.through(socket -> new FaultyPath(socket, fate)).waiting(Duration.ofSeconds(1));
        MobileStation station = network.station(network.sgsn("127.0.0.23", faulty));

        assertThatThrownBy(station::attach).hasMessageContaining("did not answer within 1000 ms");

        assertThat(ExtraGateway.imsis()).containsExactly(station.imsi().toString());
        awaitNothingLeftOf(station.imsi().toString());
        assertThat(sent).startsWith(16, removal);
    }

    private static SgsnOptions options() {
        return Sgsns.toward(ExtraGateway.ADDRESS);
    }

    private static void slowInitialAnswers(Duration delay) {
        GATEWAY.link().delay(message -> !message.isRequest() && isInitial(message) ? delay : Duration.ZERO);
    }

    private static boolean isInitial(RawMessage message) {
        return message.all(CC_REQUEST_TYPE).stream().anyMatch(type -> type.number() == 1);
    }

    private static void awaitNothingLeftOf(String imsi) {
        await().untilAsserted(() -> assertThat(Lab.redisText()).doesNotContain(imsi));
    }
}
