package org.imstier.pdf.domain.procedure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import org.imstier.common.id.SessionId;
import org.imstier.pdf.domain.af.AfKind;
import org.imstier.pdf.domain.rules.RuleStatusReport;
import org.imstier.policy.media.MediaComponent;
import org.imstier.policy.media.MediaType;
import org.imstier.policy.operator.NotAuthorizedException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ReattachmentTest {
    private static final MediaComponent AUDIO = Scenario.media(1, MediaType.AUDIO, 38_000);

    private final Scenario scenario = new Scenario("").attach(Scenario.EPS, true);

    @BeforeEach
    void call() {
        scenario.ask("af", AfKind.RX, Scenario.ALL_EVENTS, AUDIO);
        scenario.acknowledge();
    }

    @Test
    void aCallThatHasLostItsRulesIsNotAuthorizedAgain() {
        scenario.report(RuleStatusReport.Status.INACTIVE, null, Scenario.rule(1, 1, 1), Scenario.rule(1, 1, 2));

        assertThatThrownBy(() -> scenario.rx("af", AUDIO))
                .isInstanceOf(NotAuthorizedException.class)
                .hasMessageContaining("is aborted");
    }

    @Test
    void aSessionOfTheFormerAttachmentCannotBeRefreshed() {
        scenario.detach(Scenario.GX);
        scenario.attach(Scenario.EPS, true);

        assertThatThrownBy(() -> scenario.rx("af"))
                .isInstanceOf(NotAuthorizedException.class)
                .hasMessageContaining("is aborted");
    }

    @Test
    void aGatewayThatOpensItsSessionAgainGetsItsRulesAgainAfterItsAnswer() {
        scenario.attach(Scenario.EPS, true);
        assertThat(scenario.sent).isEmpty();

        scenario.pass(Duration.ofMillis(500));
        assertThat(scenario.acknowledge().installedNames())
                .containsExactly(Scenario.rule(1, 1, 1), Scenario.rule(1, 1, 2));
    }

    @Test
    void aCallIsAbortedOnceWhenBothOfItsUesSessionsEnd() {
        SessionId newer = new SessionId("newer");
        scenario.attach(newer, Scenario.UE, Scenario.EPS, true);

        scenario.detach(newer);
        assertThat(scenario.told()).containsExactly("ASR BEARER_RELEASED");
        scenario.detach(Scenario.GX);
        assertThat(scenario.told()).isEmpty();
    }
}
