package org.imstier.pdf.domain.procedure;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.List;
import org.imstier.common.data.Octets;
import org.imstier.pdf.domain.AccessNetwork;
import org.imstier.pdf.domain.BearerIdentifier;
import org.imstier.pdf.domain.af.AfKind;
import org.imstier.pdf.domain.rules.RuleStatusReport;
import org.imstier.pdf.domain.session.BearerAuthorization;
import org.imstier.pdf.domain.session.GatewayUpdate;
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
    private static final MediaComponent AUDIO = Scenario.media(1, MediaType.AUDIO, 38_000);
    private static final MediaComponent FASTER = Scenario.media(1, MediaType.AUDIO, 90_000);

    private final Scenario scenario = new Scenario("").attach(AccessNetwork.GPRS, false);
    private BearerAuthorization bound;

    @BeforeEach
    void bind() {
        scenario.ask("af", AfKind.RX, Scenario.ALL_EVENTS, AUDIO);
        bound = scenario.modify(event(BearerRequest.Operation.ESTABLISHMENT, List.of(new TftFilter(17, ANY, ANY))))
                .decision();
        scenario.told();
    }

    @Test
    void aBearerThatChangesWithoutItsTftIsToldWhatIsAuthorized() {
        BearerAuthorization changed = scenario.modify(event(BearerRequest.Operation.MODIFICATION, List.of()))
                .decision();

        assertThat(changed).isEqualTo(bound);
        assertThat(changed.decision().qos().rate()).isEqualTo(new Bitrate(40_600, 40_600));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void ofARefusedDecisionOnlyTheNewFlowsFail(boolean asRuleEvent) {
        PeerAnswer.Status refusal = asRuleEvent ? PeerAnswer.Status.NO_BEARER : PeerAnswer.Status.REFUSED;
        scenario.rx("af", FASTER, Scenario.media(2, MediaType.VIDEO, 400_000));
        answer(refusal);

        assertThat(scenario.told())
                .containsExactly(
                        "SUCCESSFUL_RESOURCES_ALLOCATION [(2,1), (2,2)]",
                        "FAILED_RESOURCES_ALLOCATION [(1,1)]",
                        "RELEASE_OF_BEARER [(2,1), (2,2)]");
        assertThat(answer(refusal).decision().rules())
                .isEqualTo(bound.decision().rules());
        assertThat(scenario.sent).isEmpty();
        scenario.rx("af", FASTER);
        BearerAuthorization again = answer(PeerAnswer.Status.ACCEPTED);
        assertThat(again.decision().qos().rate().uplink()).isEqualTo(92_600);
        assertThat(again.removedRules()).containsExactly(Scenario.rule(1, 2, 1), Scenario.rule(1, 2, 2));
    }

    @Test
    void aChangeThatIsLaterReportedAsFailedIsTakenBack() {
        scenario.rx("af", FASTER);
        answer(PeerAnswer.Status.ACCEPTED);
        scenario.report(RuleStatusReport.Status.ACTIVE, 10L, Scenario.rule(1, 1, 1));

        assertThat(scenario.told()).containsExactly("FAILED_RESOURCES_ALLOCATION [(1,1)]");
        assertThat(scenario.flows("af")).contains("(1,1) 38000 ENABLED");
    }

    @CanIgnoreReturnValue
    private BearerAuthorization answer(PeerAnswer.Status status) {
        GatewayUpdate.WholeDecision request =
                Iterables.getOnlyElement(scenario.take(GatewayUpdate.WholeDecision.class));
        scenario.answer(request, status);
        return request.decision();
    }

    private static BearerRequest event(BearerRequest.Operation operation, List<TftFilter> tft) {
        return new BearerRequest(operation, new BearerIdentifier(Octets.of(6)), null, BindingMode.ADD, List.of(), tft);
    }
}
