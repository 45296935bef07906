package org.imstier.pdf.subscriber;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.imstier.diameter.af.AfInterface;
import org.imstier.diameter.gx.PccRule;
import org.imstier.diameter.gx.RuleChange;
import org.imstier.diameter.gx.RuleReport;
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

class RuleRefusalsTest {
    private static final MediaComponent AUDIO = Script.media(1, MediaType.AUDIO, 38_000);
    private static final MediaComponent FASTER = Script.media(1, MediaType.AUDIO, 90_000);
    private static final List<String> AS_BEFORE = List.of("(1,1) 38000 ENABLED", "(1,2) 2600 ENABLED");
    private static final String RTP = Script.rule(1, 1, 1);
    private static final long ALLOCATION_FAILURE = 10;

    @Test
    void ofARefusedRequestOnlyTheNewFlowsFail() {
        Script script = inACall("");
        script.rx("af", FASTER, Script.media(2, MediaType.VIDEO, 400_000));
        script.refuse();

        assertThat(script.told())
                .containsExactly("FAILED_RESOURCES_ALLOCATION [(1,1)]", "FAILED_RESOURCES_ALLOCATION [(2,1), (2,2)]");
        RuleChange next = script.acknowledge();
        assertThat(next.remove()).containsExactly(Script.rule(1, 2, 1), Script.rule(1, 2, 2));
        assertThat(next.install()).isEmpty();
        assertThat(script.flows("af")).containsAll(AS_BEFORE);
    }

    @ParameterizedTest
    @ValueSource(strings = {"flow", "component"})
    void aRefusedChangeLeavesTheCallAsItWasUntilTheAfAsksAgain(String rulePer) {
        Script script = inACall("gateway: {rule-per: " + rulePer + "}");
        script.rx("af", FASTER);
        RuleChange refused = script.refuse();

        assertThat(script.told()).singleElement().asString().startsWith("FAILED_RESOURCES_ALLOCATION");
        assertThat(script.sent).isEmpty();
        assertThat(script.flows("af")).isEqualTo(AS_BEFORE);
        script.rx("af", FASTER);
        assertThat(script.acknowledge()).isEqualTo(refused);
    }

    @Test
    void aRefusedHoldLeavesTheGateOpen() {
        Script script = inACall("");
        script.rx("af", Script.status(1, FlowStatus.DISABLED));
        script.refuse();

        assertThat(script.told()).containsExactly("FAILED_RESOURCES_ALLOCATION [(1,1)]");
        assertThat(script.flows("af")).isEqualTo(AS_BEFORE);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aRuleThatIsReportedAsActiveWithAFailureHasNotChanged(boolean inTheAnswer) {
        Script script = inACall("");
        script.rx("af", FASTER);
        if (inTheAnswer) {
            script.refuse(new RuleReport(List.of(RTP), null, RuleReport.Status.ACTIVE, ALLOCATION_FAILURE));
        } else {
            script.acknowledge();
            script.report(RuleReport.Status.ACTIVE, ALLOCATION_FAILURE, RTP);
        }

        assertThat(script.told()).containsExactly("FAILED_RESOURCES_ALLOCATION [(1,1)]");
        assertThat(script.sent).isEmpty();
        assertThat(script.flows("af")).isEqualTo(AS_BEFORE);
        script.rx("af", FASTER);
        assertThat(script.acknowledge().installedNames()).containsExactly(RTP);
    }

    @Test
    void aChangeThatOvertakesARefusedOneIsStillSentAndFallsBackToWhatTheGatewayHas() {
        Script script = inACall("");
        script.rx("af", FASTER);
        script.rx("af", Script.media(1, MediaType.AUDIO, 64_000));
        script.refuse();

        assertThat(script.refuse().install())
                .map(rule -> rule.rule().flow().qos().rate().uplink())
                .containsExactly(64_000L);
        assertThat(script.flows("af")).isEqualTo(AS_BEFORE);
    }

    @Test
    void aComponentsRuleThatTheGatewayWillNotShrinkIsNotSentForEver() {
        Script script = inACall("gateway: {rule-per: component}");
        script.rx(
                "af",
                new MediaComponent(
                        1,
                        null,
                        null,
                        RequestedBandwidth.ABSENT,
                        RtcpBandwidth.ABSENT,
                        List.of(MediaSubComponent.removed(2))));
        script.refuse();

        assertThat(script.take(Push.Rules.class)).isEmpty();
    }

    @Test
    void aRefusedRemovalKeepsItsPrecedenceAndIsRepeatedOnItsOwn() {
        Script script = inACall("");
        script.end("af");
        RuleChange removal = script.refuse();
        assertThat(script.subscriber.dueAt()).hasValue(script.now.plusSeconds(1));

        script.rx("next", AUDIO);
        RuleChange next = script.acknowledge();
        assertThat(next.install()).map(PccRule::precedence).containsExactly(3, 4);
        assertThat(next.remove()).isEmpty();

        script.pass(Duration.ofSeconds(1));
        assertThat(script.acknowledge().remove()).isEqualTo(removal.remove());
        assertThat(script.subscriber.dueAt()).isEmpty();
    }

    @Test
    void aRemovalThatIsAlwaysRefusedIsGivenUp() {
        Script script = inACall("");
        script.end("af");
        for (int pause = 1; pause <= 512; pause *= 2) {
            script.refuse();
            script.pass(Duration.ofSeconds(pause));
        }
        script.refuse();

        assertThat(script.subscriber.dueAt()).isEmpty();
    }

    @Test
    void whatIsKeptAndWhatIsRetriedSurviveStorage() {
        Script script = inACall("");
        script.rx("af", FASTER, Script.media(2, MediaType.VIDEO, 400_000));
        script.refuse();
        script.refuse();
        script.rx("af", AfRequest.Effect.NONE, FASTER);
        RecordFormat<Subscriber> format = new RecordFormat<>(Subscriber.class);

        assertThat(format.decode(format.encode(script.subscriber))).isEqualTo(script.subscriber);
    }

    private static Script inACall(String policy) {
        Script script = new Script(policy).attach(Script.EPS, true);
        script.ask("af", AfInterface.RX, Script.ALL_EVENTS, AUDIO);
        script.acknowledge();
        return script;
    }
}
