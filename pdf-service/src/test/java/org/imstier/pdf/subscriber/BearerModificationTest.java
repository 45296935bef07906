package org.imstier.pdf.subscriber;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.List;
import org.imstier.common.data.Octets;
import org.imstier.diameter.af.AfInterface;
import org.imstier.diameter.base.Result;
import org.imstier.diameter.common.AccessType;
import org.imstier.diameter.gx.BearerDecision;
import org.imstier.diameter.gx.BearerEvent;
import org.imstier.diameter.gx.BearerId;
import org.imstier.diameter.gx.CreditControlRequest;
import org.imstier.diameter.gx.RuleReport;
import org.imstier.policy.binding.BindingMode;
import org.imstier.policy.binding.TftFilter;
import org.imstier.policy.decision.Bitrate;
import org.imstier.policy.media.MediaComponent;
import org.imstier.policy.media.MediaType;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BearerModificationTest {
    private static final TftFilter.End ANY = new TftFilter.End(null, 0, 65_535);
    private static final MediaComponent AUDIO = Script.media(1, MediaType.AUDIO, 38_000);
    private static final MediaComponent FASTER = Script.media(1, MediaType.AUDIO, 90_000);

    private final Script script = new Script("").attach(AccessType.GPRS, false);
    private BearerDecision bound;

    @BeforeEach
    void bind() {
        script.ask("af", AfInterface.RX, Script.ALL_EVENTS, AUDIO);
        bound = script.creditControl(event(BearerEvent.Operation.ESTABLISHMENT, List.of(new TftFilter(17, ANY, ANY))))
                .decision();
        script.told();
    }

    @Test
    void aBearerThatChangesWithoutItsTftIsToldWhatIsAuthorized() {
        BearerDecision changed = script.creditControl(event(BearerEvent.Operation.MODIFICATION, List.of()))
                .decision();

        assertThat(changed).isEqualTo(bound);
        assertThat(changed.decision().qos().rate()).isEqualTo(new Bitrate(40_600, 40_600));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void ofARefusedDecisionOnlyTheNewFlowsFail(boolean asRuleEvent) {
        Result refusal = asRuleEvent ? Result.PCC_RULE_EVENT : Result.UNABLE_TO_COMPLY;
        script.rx("af", FASTER, Script.media(2, MediaType.VIDEO, 400_000));
        answer(refusal);

        assertThat(script.told())
                .containsExactly(
                        "SUCCESSFUL_RESOURCES_ALLOCATION [(2,1), (2,2)]",
                        "FAILED_RESOURCES_ALLOCATION [(1,1)]",
                        "RELEASE_OF_BEARER [(2,1), (2,2)]");
        assertThat(answer(refusal).decision().rules())
                .isEqualTo(bound.decision().rules());
        assertThat(script.sent).isEmpty();
        script.rx("af", FASTER);
        BearerDecision again = answer(null);
        assertThat(again.decision().qos().rate().uplink()).isEqualTo(92_600);
        assertThat(again.removedRules()).containsExactly(Script.rule(1, 2, 1), Script.rule(1, 2, 2));
    }

    @Test
    void aChangeThatIsLaterReportedAsFailedIsTakenBack() {
        script.rx("af", FASTER);
        answer(null);
        script.report(RuleReport.Status.ACTIVE, 10L, Script.rule(1, 1, 1));

        assertThat(script.told()).containsExactly("FAILED_RESOURCES_ALLOCATION [(1,1)]");
        assertThat(script.flows("af")).contains("(1,1) 38000 ENABLED");
    }

    @CanIgnoreReturnValue
    private BearerDecision answer(Result refusal) {
        Push.WholeDecision push = Iterables.getOnlyElement(script.take(Push.WholeDecision.class));
        script.apply(RuleRefusals.answering(script.subscriber, push, refusal, script.now)
                .changing(
                        Script.GX,
                        session -> session.endingRound(push.session().delivery().round(), true, script.now)));
        return push.decision();
    }

    private static CreditControlRequest event(BearerEvent.Operation operation, List<TftFilter> tft) {
        return CreditControlRequest.update(
                Script.GX,
                1,
                new BearerEvent(operation, new BearerId(Octets.of(6)), null, BindingMode.ADD, List.of(), tft));
    }
}
