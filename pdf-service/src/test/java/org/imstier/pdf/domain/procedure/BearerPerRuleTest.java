package org.imstier.pdf.domain.procedure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.imstier.pdf.domain.procedure.Scenario.EPS;
import static org.imstier.pdf.domain.procedure.Scenario.GX;
import static org.imstier.pdf.domain.procedure.Scenario.filtered;
import static org.imstier.pdf.domain.procedure.Scenario.media;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.imstier.common.id.SessionId;
import org.imstier.common.id.UeAddress;
import org.imstier.common.net.IpAddress;
import org.imstier.pdf.domain.AccessNetwork;
import org.imstier.pdf.domain.UeNames;
import org.imstier.pdf.domain.af.AfKind;
import org.imstier.pdf.domain.af.AfRequest;
import org.imstier.pdf.domain.rules.RuleStatusReport;
import org.imstier.pdf.domain.rules.RuleUpdate;
import org.imstier.pdf.domain.session.GatewayUpdate;
import org.imstier.pdf.domain.session.Subscriber;
import org.imstier.policy.decision.Rule;
import org.imstier.policy.gateway.GatewayProfile;
import org.imstier.policy.media.FlowDescription;
import org.imstier.policy.media.FlowStatus;
import org.imstier.policy.media.MediaComponent;
import org.imstier.policy.media.MediaType;
import org.imstier.policy.media.RequestedBandwidth;
import org.imstier.policy.sdp.Exchange;
import org.imstier.policy.sdp.Party;
import org.imstier.store.table.RecordFormat;
import org.junit.jupiter.api.Test;

/** A gateway with the profile of Open5GS. */
class BearerPerRuleTest {
    private static final Duration SETUP = Duration.ofMillis(1_500);
    private static final String DOWN = "permit out 17 from 192.0.2.1 to 10.0.0.1 4000";
    private static final String UP = "permit in 17 from 10.0.0.1 to 192.0.2.1 ";
    private static final String RULE = "0000000000000001-1";

    private Scenario scenario = open5gs("");

    enum Step {
        CALL,
        CHANGE_RATE,
        CHANGE_PORT,
        HANG_UP,
        ANSWER,
        LOSE_REQUEST,
        LOSE_ANSWER,
        WAIT
    }

    @Property(seed = "14", tries = 300)
    void whateverIsLostTheGatewayLosesNothingAndEndsWithTheRightBearers(
            @ForAll @Size(max = 60) List<Step> steps,
            @ForAll @Size(60) List<@IntRange(min = 1, max = 5) Integer> calls) {
        scenario = open5gs("");
        Smf smf = new Smf();
        Map<String, List<Integer>> portAndRate = new HashMap<>();
        for (int i = 0; i < steps.size(); i++) {
            String call = "call" + calls.get(i);
            List<Integer> known = portAndRate.getOrDefault(call, List.of(5000 + i, 30_000));
            switch (steps.get(i)) {
                case CALL -> portAndRate.put(call, known);
                case CHANGE_RATE -> portAndRate.put(call, List.of(known.get(0), 31_000 + i));
                case CHANGE_PORT -> portAndRate.put(call, List.of(6000 + i, known.get(1)));
                case HANG_UP -> portAndRate.remove(call);
                case ANSWER -> smf.receive(true, true);
                case LOSE_REQUEST -> smf.receive(false, false);
                case LOSE_ANSWER -> smf.receive(true, false);
                case WAIT -> smf.pass(700);
            }
            List<Integer> media = portAndRate.get(call);
            if (media == null) {
                scenario.end(call);
            } else {
                scenario.rx(call, rated(media.get(1), filtered(1, DOWN, UP + media.get(0))));
            }
        }
        for (int calm = 0; calm < 60; calm++) {
            smf.receive(true, true);
            smf.pass(500);
        }

        assertThat(smf.bearers.values())
                .hasSize(Math.min(3, portAndRate.size()))
                .allSatisfy(bearer -> assertThat(bearer.filters).hasSize(2))
                .map(bearer -> List.of(
                        bearer.filters.stream()
                                .map(filter -> filter.remote().port())
                                .filter(Objects::nonNull)
                                .findAny()
                                .orElseThrow(),
                        bearer.rate))
                .doesNotHaveDuplicates()
                .isSubsetOf(portAndRate.values());
        assertThat(scenario.subscriber.dueAt()).isEmpty();
    }

    @Test
    void noRuleGoesOutUntilBothDirectionsAreKnown() {
        scenario.rx("call", filtered(1, DOWN));
        assertThat(scenario.sent).isEmpty();
        assertThat(Explanations.bearerOf(scenario.subscriber, scenario.session("call")))
                .isEqualTo("rule " + RULE + " is withheld: no filter is known for one of its directions yet");

        scenario.rx("call", filtered(1, DOWN, UP + 5000));
        assertThat(summary(scenario.acknowledge())).containsExactly(RULE + " with 2 filters");

        scenario.pass(SETUP);
        scenario.rx("call", filtered(1, DOWN));
        assertThat(scenario.sent).as("a new offer leaves the bearer as it is").isEmpty();
    }

    @Test
    void mediaThatIsMeantToGoOneWayGetsItsRule() {
        scenario.rx(
                "by its gate",
                described(filtered(1, DOWN), FlowStatus.ENABLED_DOWNLINK, new RequestedBandwidth(38_000L, 38_000L)));
        assertThat(scenario.acknowledge().install()).hasSize(1);
        scenario.rx("by its rates", described(filtered(1, DOWN), null, new RequestedBandwidth(null, 38_000L)));
        assertThat(scenario.acknowledge().install()).hasSize(1);

        String sdp = "v=0\r\nc=IN IP4 %s\r\nm=video 4000 RTP/AVP 99\r\nb=AS:384\r\na=rtcp-mux\r\na=%s\r\n";
        Exchange multiplexed =
                new Exchange(Party.UE, sdp.formatted("10.0.0.1", "recvonly"), sdp.formatted("192.0.2.1", "sendonly"));
        scenario.rx(
                "by SDP",
                multiplexed
                        .toServiceInformation(IpAddress.of("10.0.0.1"), List.of(), FlowStatus.ENABLED, null)
                        .components()
                        .get(0));
        assertThat(scenario.acknowledge().install()).hasSize(1);
    }

    @Test
    void aRemovalWaitsForTheSetupTimeOfThePolicy() {
        scenario = open5gs("gateway: {bearer-setup-time: 4 s}");
        scenario.rx("call", media(1, MediaType.AUDIO, 38_000));
        scenario.acknowledge();

        scenario.end("call");
        assertThat(scenario.subscriber.dueAt()).contains(scenario.now.plusSeconds(4));
        scenario.pass(Duration.ofMillis(3_999));
        assertThat(scenario.sent).isEmpty();
        scenario.pass(Duration.ofMillis(1));

        assertThat(summary(scenario.acknowledge())).containsExactly(RULE + " removed");
        assertThat(scenario.subscriber.dueAt()).isEmpty();
    }

    @Test
    void anAddedFilterJoinsTheBearerAndAChangedOneGetsANewBearerBeforeTheOldGoes() {
        scenario.rx("call", filtered(1, DOWN, UP + 5000));
        scenario.acknowledge();
        scenario.pass(SETUP);

        scenario.rx("call", filtered(1, DOWN, UP + 5000, UP + 6000));
        assertThat(summary(scenario.acknowledge())).containsExactly(RULE + " with 1 filters");
        scenario.pass(SETUP);
        scenario.rx("call", filtered(1, DOWN, UP + 6000));

        assertThat(summary(scenario.acknowledge())).containsExactly(RULE + "~2 with 2 filters");
        assertThat(summary(scenario.acknowledge())).containsExactly(RULE + " removed");
        scenario.report(RuleStatusReport.Status.INACTIVE, null, RULE);
        assertThat(scenario.told())
                .as("the end of the former bearer is not the call's")
                .isEmpty();
        scenario.report(RuleStatusReport.Status.INACTIVE, null, RULE + "~2");
        assertThat(scenario.told()).containsExactly("ASR BEARER_RELEASED");
    }

    @Test
    void anExplicitRulePerFlowStillCounts() {
        scenario = open5gs("gateway: {rule-per: flow}");

        scenario.rx("call", media(1, MediaType.AUDIO, 38_000));

        assertThat(summary(scenario.acknowledge()))
                .containsExactly(RULE + "-1 with 2 filters", RULE + "-2 with 2 filters");
    }

    @Test
    void anEmergencyCallTakesTheBearerOfTheLowestPriority() {
        scenario.ask(
                "call",
                AfKind.RX,
                Scenario.ALL_EVENTS,
                media(1, MediaType.AUDIO, 38_000),
                media(2, MediaType.VIDEO, 38_000),
                media(3, MediaType.AUDIO, 38_000));
        scenario.acknowledge();
        scenario.pass(SETUP);

        scenario.ask(
                "sos",
                AfKind.RX,
                new AfRequest.Options(null, true, List.of(), null),
                media(1, MediaType.AUDIO, 38_000));

        assertThat(summary(scenario.acknowledge())).containsExactly("0000000000000001-2 removed");
        assertThat(scenario.told()).containsExactly("FAILED_RESOURCES_ALLOCATION [(2,1), (2,2)]");
        scenario.pass(SETUP);
        assertThat(summary(scenario.acknowledge())).containsExactly("0000000000000002-1 with 4 filters");
    }

    @Test
    void aSecondSessionEndsTheFirstOnlyAtSuchAGatewayAndOnTheSameRat() {
        UeNames moved = Scenario.ueAt(List.of(UeAddress.of(IpAddress.of("10.0.0.2"))));
        Scenario standard = new Scenario("").attach(EPS, true).attach(new SessionId("second"), moved, EPS, true);
        assertThat(standard.subscriber.gatewaySessions()).hasSize(2);

        scenario.attach(new SessionId("wlan"), moved, new AccessNetwork(6L, 0L), true);
        assertThat(scenario.subscriber.gatewaySession(GX)).isPresent();
        scenario.attach(new SessionId("second"), moved, EPS, true);
        assertThat(scenario.subscriber.gatewaySessions())
                .map(session -> session.id().value())
                .containsExactly("wlan", "second");
    }

    @Test
    void allOfItOutlivesBeingStored() {
        scenario = open5gs(
                "rules: [{name: a, qci: 3, rate: 2M, guaranteed-rate: 1M, rating-group: 5, filters: permit out udp from any 1-9 to any}, {name: b}]");
        scenario.rx("call", media(1, MediaType.AUDIO, 38_000));
        RecordFormat<Subscriber> format = new RecordFormat<>(Subscriber.class);

        assertThat(format.decode(format.encode(scenario.subscriber))).isEqualTo(scenario.subscriber);
    }

    private static Scenario open5gs(String policy) {
        Scenario scenario = new Scenario(policy);
        scenario.profile = GatewayProfile.OPEN5GS;
        return scenario.attach(EPS, true);
    }

    private static MediaComponent rated(long rate, MediaComponent media) {
        return described(media, null, new RequestedBandwidth(rate, rate));
    }

    private static MediaComponent described(MediaComponent media, FlowStatus status, RequestedBandwidth bandwidth) {
        return new MediaComponent(media.number(), media.type(), status, bandwidth, media.rtcp(), media.flows());
    }

    private static List<String> summary(RuleUpdate change) {
        return Stream.concat(
                        change.install().stream()
                                .map(rule -> rule.rule().name() + " with "
                                        + rule.rule().flow().filters().size() + " filters"),
                        change.remove().stream().map(name -> name + " removed"))
                .toList();
    }

    /** Fails on what the SMF would lose. Its radio takes a second. */
    private final class Smf {
        private final Map<String, Bearer> bearers = new HashMap<>();

        private static final class Bearer {
            private final Set<FlowDescription> filters = new HashSet<>();
            private int rate;
            private Instant busyUntil;
            private boolean removed;
        }

        void pass(int millis) {
            scenario.pass(Duration.ofMillis(millis));
            bearers.values().removeIf(bearer -> bearer.removed && !scenario.now.isBefore(bearer.busyUntil));
        }

        void receive(boolean arrives, boolean answered) {
            for (GatewayUpdate.Rules push : scenario.take(GatewayUpdate.Rules.class)) {
                if (arrives) {
                    push.change().remove().forEach(this::remove);
                    push.change().install().forEach(rule -> install(rule.rule()));
                }
                scenario.finish(push, answered);
            }
        }

        private void install(Rule rule) {
            Bearer bearer = bearers.get(rule.name());
            if (bearer == null) {
                assertThat(bearers).hasSizeLessThan(3);
                assertThat(rule.flow().filters()).isNotEmpty();
                bearer = new Bearer();
                bearer.busyUntil = scenario.now.plusSeconds(1);
                bearers.put(rule.name(), bearer);
            } else {
                assertThat(bearer.busyUntil).isBeforeOrEqualTo(scenario.now);
            }
            bearer.filters.addAll(rule.flow().filters());
            bearer.rate = (int) rule.flow().qos().rate().downlink();
        }

        private void remove(String name) {
            Bearer bearer = bearers.get(name);
            if (bearer != null) {
                assertThat(bearer.busyUntil).isBeforeOrEqualTo(scenario.now);
                bearer.removed = true;
                bearer.busyUntil = scenario.now.plusSeconds(1);
            }
        }
    }
}
