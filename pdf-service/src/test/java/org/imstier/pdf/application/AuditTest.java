package org.imstier.pdf.application;

import static org.assertj.core.api.Assertions.assertThat;
import static org.imstier.pdf.application.FakePdf.GX;

import java.time.Duration;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.SessionId;
import org.imstier.pdf.domain.af.AfKind;
import org.imstier.pdf.domain.procedure.PeerAnswer.Status;
import org.imstier.pdf.domain.procedure.Scenario;
import org.imstier.policy.gateway.GatewayProfile;
import org.imstier.store.pin.Holder;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class AuditTest {
    private final FakePdf pdf = new FakePdf();
    private final FakeWorld world = pdf.world;

    @BeforeEach
    void attach() {
        pdf.attach(GX, GatewayProfile.STANDARD, Scenario.UE);
    }

    @ParameterizedTest
    @EnumSource(Status.class)
    void onlyAPeersOwnUnknownSessionEndsASession(Status answer) {
        round();

        assertThat(pdf.answer(answer)).isEqualTo(GX);

        assertThat(world.stored().gatewaySessions().isEmpty()).isEqualTo(answer == Status.UNKNOWN_SESSION);
        assertThat(world.holders.isEmpty()).isEqualTo(answer == Status.UNKNOWN_SESSION);
    }

    @ParameterizedTest
    @CsvSource({"GQ, ACCEPTED, 1", "RX, ACCEPTED, 0", "REST, ACCEPTED, 0", "GQ, UNANSWERED, 0"})
    void anAfIsProbedIfItCanAnswerAndHasNotBeenSilent(AfKind kind, Status firstAnswer, int probes) {
        pdf.call("af", kind, null, Scenario.UE);
        pdf.answer(Status.ACCEPTED);
        round();

        pdf.answer(firstAnswer);
        pdf.pass(Duration.ofSeconds(1));

        assertThat(world.sent).hasSize(probes);
    }

    @Test
    void aPinThatNoSessionHasFollowedIsReleased() {
        world.holders.add(Holder.afSession(new SessionId("never")));
        round();

        pdf.answer(Status.ACCEPTED);
        pdf.pass(Duration.ofSeconds(1));

        assertThat(world.holders).containsExactly(Holder.gatewaySession(GX));
        assertThat(world.notes).containsExactly("the audit has ended session never");
    }

    @Test
    void anotherPdfsSessionsAreLeftToIt() {
        world.pinnedTo = new DiameterIdentity("pdf-2.test");

        round();

        assertThat(world.sent).isEmpty();
    }

    private void round() {
        pdf.audit.start();
        pdf.pass(Duration.ofHours(1));
    }
}
