package org.imstier.pdf.subscriber;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import org.imstier.common.id.SessionId;
import org.imstier.diameter.af.AfInterface;
import org.imstier.diameter.gx.CreditControlRequest;
import org.imstier.diameter.gx.RuleReport;
import org.imstier.policy.media.MediaComponent;
import org.imstier.policy.media.MediaType;
import org.imstier.policy.operator.NotAuthorizedException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ReattachmentTest {
    private static final MediaComponent AUDIO = Script.media(1, MediaType.AUDIO, 38_000);

    private final Script script = new Script("").attach(Script.EPS, true);

    @BeforeEach
    void call() {
        script.ask("af", AfInterface.RX, Script.ALL_EVENTS, AUDIO);
        script.acknowledge();
    }

    @Test
    void aCallThatHasLostItsRulesIsNotAuthorizedAgain() {
        script.report(RuleReport.Status.INACTIVE, null, Script.rule(1, 1, 1), Script.rule(1, 1, 2));

        assertThatThrownBy(() -> script.rx("af", AUDIO))
                .isInstanceOf(NotAuthorizedException.class)
                .hasMessageContaining("is aborted");
    }

    @Test
    void aSessionOfTheFormerAttachmentCannotBeRefreshed() {
        script.creditControl(CreditControlRequest.termination(Script.GX, 1));
        script.attach(Script.EPS, true);

        assertThatThrownBy(() -> script.rx("af"))
                .isInstanceOf(NotAuthorizedException.class)
                .hasMessageContaining("is aborted");
    }

    @Test
    void aGatewayThatOpensItsSessionAgainGetsItsRulesAgainAfterItsAnswer() {
        script.attach(Script.EPS, true);
        assertThat(script.sent).isEmpty();

        script.pass(Duration.ofMillis(500));
        assertThat(script.acknowledge().installedNames()).containsExactly(Script.rule(1, 1, 1), Script.rule(1, 1, 2));
    }

    @Test
    void aCallIsAbortedOnceWhenBothOfItsUesSessionsEnd() {
        SessionId newer = new SessionId("newer");
        script.attach(newer, Script.UE, Script.EPS, true);

        script.creditControl(CreditControlRequest.termination(newer, 1));
        assertThat(script.told()).containsExactly("ASR BEARER_RELEASED");
        script.creditControl(CreditControlRequest.termination(Script.GX, 1));
        assertThat(script.told()).isEmpty();
    }
}
