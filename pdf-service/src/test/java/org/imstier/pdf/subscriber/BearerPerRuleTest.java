package org.imstier.pdf.subscriber;

import static org.assertj.core.api.Assertions.assertThat;
import static org.imstier.pdf.subscriber.Script.EPS;
import static org.imstier.pdf.subscriber.Script.GX;
import static org.imstier.pdf.subscriber.Script.filtered;
import static org.imstier.pdf.subscriber.Script.media;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.imstier.common.data.Lists;
import org.imstier.common.id.SessionId;
import org.imstier.common.id.UeAddress;
import org.imstier.common.net.IpAddress;
import org.imstier.diameter.af.AfInterface;
import org.imstier.diameter.af.SessionOptions;
import org.imstier.diameter.common.AccessType;
import org.imstier.diameter.common.UeIdentification;
import org.imstier.diameter.gx.RuleChange;
import org.imstier.diameter.gx.RuleReport;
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

    private Script script = open5gs("");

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

    @Property(seed = "14", tries = 3000)
    void whateverIsLostTheGatewayLosesNothingAndEndsWithTheRightBearers(
            @ForAll @Size(max = 60) List<Step> steps,
            @ForAll @Size(60) List<@IntRange(min = 1, max = 5) Integer> calls) {
        script = open5gs("");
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
                script.end(call);
            } else {
                script.rx(call, rated(media.get(1), filtered(1, DOWN, UP + media.get(0))));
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
        assertThat(script.subscriber.dueAt()).isEmpty();
    }

    @Test
    void noRuleGoesOutUntilBothDirectionsAreKnown() {
        script.rx("call", filtered(1, DOWN));
        assertThat(script.sent).isEmpty();
        assertThat(Reasons.bearerOf(script.subscriber, script.session("call")))
                .isEqualTo("rule " + RULE + " is withheld: no filter is known for one of its directions yet");

        script.rx("call", filtered(1, DOWN, UP + 5000));
        assertThat(summary(script.acknowledge())).containsExactly(RULE + " with 2 filters");

        script.pass(SETUP);
        script.rx("call", filtered(1, DOWN));
        assertThat(script.sent).as("a new offer leaves the bearer as it is").isEmpty();
    }

    @Test
    void mediaThatIsMeantToGoOneWayGetsItsRule() {
        script.rx(
                "by its gate",
                described(filtered(1, DOWN), FlowStatus.ENABLED_DOWNLINK, new RequestedBandwidth(38_000L, 38_000L)));
        assertThat(script.acknowledge().install()).hasSize(1);
        script.rx("by its rates", described(filtered(1, DOWN), null, new RequestedBandwidth(null, 38_000L)));
        assertThat(script.acknowledge().install()).hasSize(1);

        String sdp = "v=0\r\nc=IN IP4 %s\r\nm=video 4000 RTP/AVP 99\r\nb=AS:384\r\na=rtcp-mux\r\na=%s\r\n";
        Exchange multiplexed =
                new Exchange(Party.UE, sdp.formatted("10.0.0.1", "recvonly"), sdp.formatted("192.0.2.1", "sendonly"));
        script.rx(
                "by SDP",
                multiplexed
                        .toServiceInformation(IpAddress.of("10.0.0.1"), List.of(), FlowStatus.ENABLED, null)
                        .components()
                        .get(0));
        assertThat(script.acknowledge().install()).hasSize(1);
    }

    @Test
    void aRemovalWaitsForTheSetupTimeOfThePolicy() {
        script = open5gs("gateway: {bearer-setup-time: 4 s}");
        script.rx("call", media(1, MediaType.AUDIO, 38_000));
        script.acknowledge();

        script.end("call");
        assertThat(script.subscriber.dueAt()).contains(script.now.plusSeconds(4));
        script.pass(Duration.ofMillis(3_999));
        assertThat(script.sent).isEmpty();
        script.pass(Duration.ofMillis(1));

        assertThat(summary(script.acknowledge())).containsExactly(RULE + " removed");
        assertThat(script.subscriber.dueAt()).isEmpty();
    }

    @Test
    void anAddedFilterJoinsTheBearerAndAChangedOneGetsANewBearerBeforeTheOldGoes() {
        script.rx("call", filtered(1, DOWN, UP + 5000));
        script.acknowledge();
        script.pass(SETUP);

        script.rx("call", filtered(1, DOWN, UP + 5000, UP + 6000));
        assertThat(summary(script.acknowledge())).containsExactly(RULE + " with 1 filters");
        script.pass(SETUP);
        script.rx("call", filtered(1, DOWN, UP + 6000));

        assertThat(summary(script.acknowledge())).containsExactly(RULE + "~2 with 2 filters");
        assertThat(summary(script.acknowledge())).containsExactly(RULE + " removed");
        script.report(RuleReport.Status.INACTIVE, null, RULE);
        assertThat(script.told())
                .as("the end of the former bearer is not the call's")
                .isEmpty();
        script.report(RuleReport.Status.INACTIVE, null, RULE + "~2");
        assertThat(script.told()).containsExactly("ASR BEARER_RELEASED");
    }

    @Test
    void anExplicitRulePerFlowStillCounts() {
        script = open5gs("gateway: {rule-per: flow}");

        script.rx("call", media(1, MediaType.AUDIO, 38_000));

        assertThat(summary(script.acknowledge()))
                .containsExactly(RULE + "-1 with 2 filters", RULE + "-2 with 2 filters");
    }

    @Test
    void anEmergencyCallTakesTheBearerOfTheLowestPriority() {
        script.ask(
                "call",
                AfInterface.RX,
                Script.ALL_EVENTS,
                media(1, MediaType.AUDIO, 38_000),
                media(2, MediaType.VIDEO, 38_000),
                media(3, MediaType.AUDIO, 38_000));
        script.acknowledge();
        script.pass(SETUP);

        script.ask(
                "sos",
                AfInterface.RX,
                new SessionOptions(null, true, List.of(), null),
                media(1, MediaType.AUDIO, 38_000));

        assertThat(summary(script.acknowledge())).containsExactly("0000000000000001-2 removed");
        assertThat(script.told()).containsExactly("FAILED_RESOURCES_ALLOCATION [(2,1), (2,2)]");
        script.pass(SETUP);
        assertThat(summary(script.acknowledge())).containsExactly("0000000000000002-1 with 4 filters");
    }

    @Test
    void aSecondSessionEndsTheFirstOnlyAtSuchAGatewayAndOnTheSameRat() {
        UeIdentification moved = Script.UE.at(List.of(UeAddress.of(IpAddress.of("10.0.0.2"))));
        Script standard = new Script("").attach(EPS, true).attach(new SessionId("second"), moved, EPS, true);
        assertThat(standard.subscriber.gatewaySessions()).hasSize(2);

        script.attach(new SessionId("wlan"), moved, new AccessType(6L, 0L), true);
        assertThat(script.subscriber.gatewaySession(GX)).isPresent();
        script.attach(new SessionId("second"), moved, EPS, true);
        assertThat(script.subscriber.gatewaySessions())
                .map(session -> session.id().value())
                .containsExactly("wlan", "second");
    }

    @Test
    void allOfItOutlivesBeingStored() {
        script = open5gs(
                "rules: [{name: a, qci: 3, rate: 2M, guaranteed-rate: 1M, rating-group: 5, filters: permit out udp from any 1-9 to any}, {name: b}]");
        script.rx("call", media(1, MediaType.AUDIO, 38_000));
        RecordFormat<Subscriber> format = new RecordFormat<>(Subscriber.class);

        assertThat(format.decode(format.encode(script.subscriber))).isEqualTo(script.subscriber);
    }

    private static Script open5gs(String policy) {
        Script script = new Script(policy);
        script.profile = GatewayProfile.OPEN5GS;
        return script.attach(EPS, true);
    }

    private static MediaComponent rated(long rate, MediaComponent media) {
        return described(media, null, new RequestedBandwidth(rate, rate));
    }

    private static MediaComponent described(MediaComponent media, FlowStatus status, RequestedBandwidth bandwidth) {
        return new MediaComponent(media.number(), media.type(), status, bandwidth, media.rtcp(), media.flows());
    }

    private static List<String> summary(RuleChange change) {
        return Lists.concat(
                Lists.map(
                        change.install(),
                        rule -> rule.rule().name() + " with "
                                + rule.rule().flow().filters().size() + " filters"),
                Lists.map(change.remove(), name -> name + " removed"));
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
            script.pass(Duration.ofMillis(millis));
            bearers.values().removeIf(bearer -> bearer.removed && !script.now.isBefore(bearer.busyUntil));
        }

        void receive(boolean arrives, boolean answered) {
            for (Push.Rules push : script.take(Push.Rules.class)) {
                if (arrives) {
                    push.change().remove().forEach(this::remove);
                    push.change().install().forEach(rule -> install(rule.rule()));
                }
                script.finish(push, answered);
            }
        }

        private void install(Rule rule) {
            Bearer bearer = bearers.get(rule.name());
            if (bearer == null) {
                assertThat(bearers).hasSizeLessThan(3);
                assertThat(rule.flow().filters()).isNotEmpty();
                bearer = new Bearer();
                bearer.busyUntil = script.now.plusSeconds(1);
                bearers.put(rule.name(), bearer);
            } else {
                assertThat(bearer.busyUntil).isBeforeOrEqualTo(script.now);
            }
            bearer.filters.addAll(rule.flow().filters());
            bearer.rate = (int) rule.flow().qos().rate().downlink();
        }

        private void remove(String name) {
            Bearer bearer = bearers.get(name);
            if (bearer != null) {
                assertThat(bearer.busyUntil).isBeforeOrEqualTo(script.now);
                bearer.removed = true;
                bearer.busyUntil = script.now.plusSeconds(1);
            }
        }
    }
}
