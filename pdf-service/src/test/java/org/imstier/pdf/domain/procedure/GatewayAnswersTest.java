package org.imstier.pdf.domain.procedure;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.imstier.pdf.domain.af.AfKind;
import org.imstier.pdf.domain.af.AfRequest;
import org.imstier.pdf.domain.rules.RuleStatusReport;
import org.imstier.pdf.domain.rules.RuleUpdate;
import org.imstier.pdf.domain.session.GatewayUpdate;
import org.imstier.pdf.domain.session.Subscriber;
import org.imstier.policy.media.FlowStatus;
import org.imstier.policy.media.MediaComponent;
import org.imstier.policy.media.MediaSubComponent;
import org.imstier.policy.media.MediaType;
import org.imstier.policy.media.RequestedBandwidth;
import org.imstier.policy.media.RtcpBandwidth;
import org.imstier.store.table.RecordFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GatewayAnswersTest {
    private static final MediaComponent AUDIO = Scenario.media(1, MediaType.AUDIO, 38_000);
    private static final MediaComponent FASTER = Scenario.media(1, MediaType.AUDIO, 90_000);
    private static final List<String> AS_BEFORE = List.of("(1,1) 38000 ENABLED", "(1,2) 2600 ENABLED");
    private static final String RTP = Scenario.rule(1, 1, 1);
    private static final long ALLOCATION_FAILURE = 10;

    @Test
    void ofARefusedRequestOnlyTheNewFlowsFail() {
        Scenario scenario = inACall("");
        scenario.rx("af", FASTER, Scenario.media(2, MediaType.VIDEO, 400_000));
        scenario.refuse();

        assertThat(scenario.told())
                .containsExactly("FAILED_RESOURCES_ALLOCATION [(1,1)]", "FAILED_RESOURCES_ALLOCATION [(2,1), (2,2)]");
        RuleUpdate next = scenario.acknowledge();
        assertThat(next.remove()).containsExactly(Scenario.rule(1, 2, 1), Scenario.rule(1, 2, 2));
        assertThat(next.install()).isEmpty();
        assertThat(scenario.flows("af")).containsAll(AS_BEFORE);
    }

    @ParameterizedTest
    @ValueSource(strings = {"flow", "component"})
    void aRefusedChangeLeavesTheCallAsItWasUntilTheAfAsksAgain(String rulePer) {
        Scenario scenario = inACall("gateway: {rule-per: " + rulePer + "}");
        scenario.rx("af", FASTER);
        RuleUpdate refused = scenario.refuse();

        assertThat(scenario.told()).singleElement().asString().startsWith("FAILED_RESOURCES_ALLOCATION");
        assertThat(scenario.sent).isEmpty();
        assertThat(scenario.flows("af")).isEqualTo(AS_BEFORE);
        scenario.rx("af", FASTER);
        assertThat(scenario.acknowledge()).isEqualTo(refused);
    }

    @Test
    void aRefusedHoldLeavesTheGateOpen() {
        Scenario scenario = inACall("");
        scenario.rx("af", Scenario.status(1, FlowStatus.DISABLED));
        scenario.refuse();

        assertThat(scenario.told()).containsExactly("FAILED_RESOURCES_ALLOCATION [(1,1)]");
        assertThat(scenario.flows("af")).isEqualTo(AS_BEFORE);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aRuleThatIsReportedAsActiveWithAFailureHasNotChanged(boolean inTheAnswer) {
        Scenario scenario = inACall("");
        scenario.rx("af", FASTER);
        if (inTheAnswer) {
            scenario.refuse(
                    new RuleStatusReport(List.of(RTP), null, RuleStatusReport.Status.ACTIVE, ALLOCATION_FAILURE));
        } else {
            scenario.acknowledge();
            scenario.report(RuleStatusReport.Status.ACTIVE, ALLOCATION_FAILURE, RTP);
        }

        assertThat(scenario.told()).containsExactly("FAILED_RESOURCES_ALLOCATION [(1,1)]");
        assertThat(scenario.sent).isEmpty();
        assertThat(scenario.flows("af")).isEqualTo(AS_BEFORE);
        scenario.rx("af", FASTER);
        assertThat(scenario.acknowledge().installedNames()).containsExactly(RTP);
    }

    @Test
    void aChangeThatOvertakesARefusedOneIsStillSentAndFallsBackToWhatTheGatewayHas() {
        Scenario scenario = inACall("");
        scenario.rx("af", FASTER);
        scenario.rx("af", Scenario.media(1, MediaType.AUDIO, 64_000));
        scenario.refuse();

        assertThat(scenario.refuse().install())
                .map(rule -> rule.rule().flow().qos().rate().uplink())
                .containsExactly(64_000L);
        assertThat(scenario.flows("af")).isEqualTo(AS_BEFORE);
    }

    @Test
    void aComponentsRuleThatTheGatewayWillNotShrinkIsNotSentForEver() {
        Scenario scenario = inACall("gateway: {rule-per: component}");
        scenario.rx(
                "af",
                new MediaComponent(
                        1,
                        null,
                        null,
                        RequestedBandwidth.ABSENT,
                        RtcpBandwidth.ABSENT,
                        List.of(MediaSubComponent.removed(2))));
        scenario.refuse();

        assertThat(scenario.take(GatewayUpdate.Rules.class)).isEmpty();
    }

    @Test
    void aRefusedRemovalKeepsItsPrecedenceAndIsRepeatedOnItsOwn() {
        Scenario scenario = inACall("");
        scenario.end("af");
        RuleUpdate removal = scenario.refuse();
        assertThat(scenario.subscriber.dueAt()).hasValue(scenario.now.plusSeconds(1));

        scenario.rx("next", AUDIO);
        RuleUpdate next = scenario.acknowledge();
        assertThat(next.install()).map(RuleUpdate.Install::precedence).containsExactly(3, 4);
        assertThat(next.remove()).isEmpty();

        scenario.pass(Duration.ofSeconds(1));
        assertThat(scenario.acknowledge().remove()).isEqualTo(removal.remove());
        assertThat(scenario.subscriber.dueAt()).isEmpty();
    }

    @Test
    void aRemovalThatIsAlwaysRefusedIsGivenUp() {
        Scenario scenario = inACall("");
        scenario.end("af");
        for (int pause = 1; pause <= 512; pause *= 2) {
            scenario.refuse();
            scenario.pass(Duration.ofSeconds(pause));
        }
        scenario.refuse();

        assertThat(scenario.subscriber.dueAt()).isEmpty();
    }

    @Test
    void whatIsKeptAndWhatIsRetriedSurviveStorage() {
        Scenario scenario = inACall("");
        scenario.rx("af", FASTER, Scenario.media(2, MediaType.VIDEO, 400_000));
        scenario.refuse();
        scenario.refuse();
        scenario.rx("af", AfRequest.Effect.NONE, FASTER);
        RecordFormat<Subscriber> format = new RecordFormat<>(Subscriber.class);

        assertThat(format.decode(format.encode(scenario.subscriber))).isEqualTo(scenario.subscriber);
    }

    private static Scenario inACall(String policy) {
        Scenario scenario = new Scenario(policy).attach(Scenario.EPS, true);
        scenario.ask("af", AfKind.RX, Scenario.ALL_EVENTS, AUDIO);
        scenario.acknowledge();
        return scenario;
    }
}
