package org.imstier.pdf.application;

import static org.assertj.core.api.Assertions.assertThat;
import static org.imstier.pdf.application.FakePdf.GX;

import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.UnavailableException;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.SessionId;
import org.imstier.pdf.domain.af.AfKind;
import org.imstier.pdf.domain.procedure.PeerAnswer;
import org.imstier.pdf.domain.procedure.Scenario;
import org.imstier.pdf.domain.rules.RuleProvisioning;
import org.imstier.pdf.domain.session.Subscriber;
import org.imstier.policy.gateway.GatewayProfile;
import org.imstier.store.pin.Fence;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What a PDF does with its peers' answers once it is busy. */
class WriteBehindTest {
    private final FakePdf pdf = new FakePdf();
    private final FakeWorld world = pdf.world;

    @BeforeEach
    void attach() {
        pdf.attach(GX, GatewayProfile.STANDARD, Scenario.UE);
    }

    @Test
    void aQuietPdfWritesAnAnswerAtOnce() {
        callAndAnswer("af");

        assertThat(pdf.rarState()).isEqualTo(RuleProvisioning.State.IDLE);
    }

    @Test
    void aBusyPdfWritesAnAnswerAfterTheDelay() {
        makeBusy();
        callAndAnswer("af");
        pdf.pass(WriteBehind.DELAY.minusMillis(20));
        assertThat(pdf.rarState()).isEqualTo(RuleProvisioning.State.AWAITING_ANSWER);

        pdf.pass(Duration.ofMillis(20));

        assertThat(pdf.rarState()).isEqualTo(RuleProvisioning.State.IDLE);
        assertThat(world.sent).isEmpty();
    }

    @Test
    void theNextEventWritesTheAnswerWithItselfAndDoesNotWaitForIt() {
        makeBusy();
        callAndAnswer("first");
        int writes = world.writes;

        assertThat(pdf.call("second")).isCompleted();

        assertThat(world.writes).isEqualTo(writes + 1);
        assertThat(world.sent).hasSize(1);
    }

    @Test
    void anAnswerThatTheNextRequestWaitsForIsWrittenAtOnce() {
        makeBusy();
        pdf.call("first");
        pdf.call("second");

        pdf.answer(PeerAnswer.Status.ACCEPTED);

        assertThat(world.sent).hasSize(1);
    }

    @Test
    void aHeldAnswerIsAppliedAgainToWhatAnotherPdfHasWritten() {
        makeBusy();
        callAndAnswer("af");
        world.conflicts = 1;

        pdf.pass(WriteBehind.DELAY);

        assertThat(pdf.rarState()).isEqualTo(RuleProvisioning.State.IDLE);
    }

    @Test
    void aHeldAnswerIsWrittenThoughTheEventThatTookItAlongIsRefused() {
        makeBusy();
        callAndAnswer("af");
        world.pinnedTo = new DiameterIdentity("pdf-2.test");

        CompletableFuture<Void> ended =
                pdf.run(pdf.calls.terminate(new SessionId("af"), Set.of(AfKind.RX), new Fence.Served(FakeWorld.UE)));

        assertThat(ended).isCompletedExceptionally();
        assertThat(pdf.rarState()).isEqualTo(RuleProvisioning.State.IDLE);
    }

    @Test
    void aRequestWhoseHeldAnswerIsLostIsSentAgain() {
        makeBusy();
        callAndAnswer("af");
        world.writeGate = CompletableFuture.failedFuture(new UnavailableException("Redis is away"));
        pdf.pass(WriteBehind.DELAY);
        world.writeGate = Futures.done();

        pdf.pass(FakePdf.TIMEOUT);

        assertThat(world.sent).hasSize(1);
    }

    @Test
    void aQuerySeesAHeldAnswer() {
        makeBusy();
        callAndAnswer("af");

        Subscriber read = pdf.run(pdf.subscribers.read(FakeWorld.UE)).join();

        assertThat(read.requireGatewaySession(GX).provisioning().stateAt(pdf.now))
                .isEqualTo(RuleProvisioning.State.IDLE);
    }

    @Test
    void aPdfThatIsStoppingWritesWhatItHoldsAndHoldsNoMore() {
        makeBusy();
        callAndAnswer("first");

        assertThat(pdf.run(pdf.subscribers.prepareToStop())).isCompleted();
        assertThat(pdf.rarState()).isEqualTo(RuleProvisioning.State.IDLE);

        callAndAnswer("second");
        assertThat(pdf.rarState()).isEqualTo(RuleProvisioning.State.IDLE);
    }

    @Test
    void aPdfThatHasGoneQuietWritesAtOnceAgain() {
        makeBusy();
        pdf.pass(Duration.ofSeconds(1));

        callAndAnswer("af");

        assertThat(pdf.rarState()).isEqualTo(RuleProvisioning.State.IDLE);
    }

    private void makeBusy() {
        for (int i = 0; i < WriteBehind.QUIET_ANSWERS; i++) {
            callAndAnswer("busy");
            pdf.run(pdf.calls.terminate(new SessionId("busy"), Set.of(AfKind.RX), null));
            answerAll();
        }
    }

    private void callAndAnswer(String id) {
        pdf.call(id);
        answerAll();
    }

    private void answerAll() {
        while (!world.sent.isEmpty()) {
            pdf.answer(PeerAnswer.Status.ACCEPTED);
        }
    }
}
