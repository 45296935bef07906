package org.imstier.pdf.application;

import static org.assertj.core.api.Assertions.assertThat;
import static org.imstier.pdf.application.FakePdf.GX;
import static org.imstier.pdf.application.FakePdf.TIMEOUT;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.UnavailableException;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.PublicIdentity;
import org.imstier.common.id.SessionId;
import org.imstier.common.id.UeAddress;
import org.imstier.common.net.IpAddress;
import org.imstier.pdf.application.port.Transition;
import org.imstier.pdf.domain.RefusalException;
import org.imstier.pdf.domain.RefusalException.Reason;
import org.imstier.pdf.domain.UeNames;
import org.imstier.pdf.domain.af.AfKind;
import org.imstier.pdf.domain.af.AfNotice;
import org.imstier.pdf.domain.af.CallGroup;
import org.imstier.pdf.domain.procedure.GatewayRequest;
import org.imstier.pdf.domain.procedure.PeerAnswer.Status;
import org.imstier.pdf.domain.procedure.Scenario;
import org.imstier.pdf.domain.rules.RuleProvisioning.State;
import org.imstier.pdf.domain.rules.RuleStatusReport;
import org.imstier.pdf.domain.session.GatewayUpdate;
import org.imstier.policy.decision.Bitrate;
import org.imstier.policy.gateway.GatewayProfile;
import org.imstier.policy.token.TokenId;
import org.imstier.store.pin.Fence;
import org.imstier.store.pin.Holder;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The cycle of apply, reconcile, write and send. */
class SubscribersTest {
    private static final DiameterIdentity ELSEWHERE = new DiameterIdentity("pdf-2.test");

    private static final PublicIdentity ALICE = new PublicIdentity("sip:alice@ims.test");

    private final FakePdf pdf = new FakePdf();
    private final FakeWorld world = pdf.world;

    @BeforeEach
    void attach() {
        pdf.attach(GX, GatewayProfile.STANDARD, Scenario.UE);
    }

    @Test
    void neitherTheCallerNorTheGatewayHearsOfACallBeforeItIsStored() {
        world.writeGate = new CompletableFuture<>();
        CompletableFuture<Transition> call = pdf.call("af");
        assertThat(call).isNotDone();
        assertThat(world.sent).isEmpty();

        world.writeGate.complete(null);
        pdf.run();

        assertThat(call).isCompleted();
        assertThat(world.sent)
                .singleElement()
                .extracting(FakeWorld.Sent::request)
                .isInstanceOf(GatewayUpdate.Rules.class);
    }

    @Test
    void aWriteThatFailsRefusesTheCallAndSendsNothing() {
        world.writeGate = CompletableFuture.failedFuture(new UnavailableException("Redis is away"));

        assertThat(failureOf(pdf.call("af"))).isInstanceOf(UnavailableException.class);
        assertThat(world.sent).isEmpty();
        assertThat(world.stored().afSessions()).isEmpty();
    }

    @Test
    void eventsThatWaitShareOneWriteAndARefusedOneSpoilsNoOther() {
        world.writeGate = new CompletableFuture<>();
        pdf.call("first");
        CompletableFuture<Transition> second = pdf.call("second");
        CompletableFuture<Transition> stray =
                pdf.call("stray", AfKind.RX, null, Scenario.ueAt(List.of(UeAddress.of(IpAddress.of("10.9.9.9")))));
        CompletableFuture<Transition> third = pdf.call("third");
        int before = world.writes;

        world.writeGate.complete(null);
        pdf.run();

        assertThat(world.writes - before).isEqualTo(2);
        assertThat(List.of(second, third)).allMatch(call -> call.isDone() && !call.isCompletedExceptionally());
        assertThat(reasonOf(stray)).isEqualTo(Reason.NO_GATEWAY_SESSION);
        assertThat(world.stored().afSessions())
                .map(session -> session.id().value())
                .containsExactly("first", "second", "third");
    }

    @Test
    void aCallTakesOneRoundTripAndASecondIfTheRecordIsNotTheOneInMemory() {
        world.commits = 0;
        assertThat(fencedCall("first", List.of())).isCompleted();
        assertThat(world.commits).isOne();

        world.isInMemory = false;
        assertThat(fencedCall("second", List.of())).isCompleted();
        assertThat(world.commits).isEqualTo(3);
        assertThat(world.reads).isZero();
        assertThat(world.stored().afSessions()).hasSize(2);
    }

    @Test
    void aGroupIsReadOnlyForACallThatHasOne() {
        CallGroup team = new CallGroup(
                new TokenId(-7), new PublicIdentity("sip:team@ims.test"), List.of(ALICE), Bitrate.UNLIMITED);
        world.groups.put(team.id(), team);

        fencedCall("plain", List.of(new PublicIdentity("sip:bob@ims.test")));
        assertThat(world.reads).isZero();
        fencedCall("of the team", List.of(team.uri()));

        assertThat(world.reads).isOne();
        assertThat(world.stored().afSessions())
                .map(session -> session.presentedAs().isGroup())
                .containsExactly(false, true);
    }

    @Test
    void aRefusedRequestChangesNothingInThePin() {
        world.carriedOut.clear();
        Fence release = new Fence.Releasing(FakeWorld.UE, Holder.afSession(new SessionId("unknown")));

        assertThat(reasonOf(pdf.run(pdf.calls.terminate(new SessionId("unknown"), Set.of(AfKind.RX), release))))
                .isEqualTo(Reason.UNKNOWN_SESSION);
        assertThat(world.carriedOut).isEmpty();
    }

    @Test
    void aPdfThatHasLostThePinDoesNotWriteAgain() {
        world.conflicts = 2;
        world.onConflict = () -> world.pinnedTo = ELSEWHERE;

        assertThat(reasonOf(pdf.call("af"))).isEqualTo(Reason.PINNED_ELSEWHERE);
        assertThat(world.stored().afSessions()).isEmpty();
        assertThat(world.sent).isEmpty();
    }

    @Test
    void aRecordThatKeepsChangingMakesTheUeBusy() {
        world.conflicts = 4;

        assertThat(reasonOf(pdf.call("af"))).isEqualTo(Reason.BUSY);
    }

    @Test
    void oneRarIsOutAtATimeAndTheNextCarriesAllThatHasChanged() {
        pdf.call("first");
        pdf.call("second");
        pdf.call("third");
        assertThat(pdf.rarState()).isEqualTo(State.AWAITING_ANSWER);
        assertThat(world.sent).hasSize(1);

        pdf.answer(Status.ACCEPTED);

        assertThat(installedBy(pdf.answer(Status.ACCEPTED))).hasSize(4);
        assertThat(pdf.rarState()).isEqualTo(State.IDLE);
    }

    @ParameterizedTest
    @EnumSource(names = {"UNANSWERED", "UNDELIVERED", "TRY_LATER"})
    void anRarWithoutAVerdictIsRepeatedAfterAPauseThatGrows(Status failure) {
        pdf.call("af");
        List<String> rules = installedBy(pdf.answer(failure));
        assertThat(pdf.rarState()).isEqualTo(State.RETRYING);

        pdf.pass(Duration.ofSeconds(1));
        assertThat(installedBy(pdf.answer(failure))).isEqualTo(rules);
        pdf.pass(Duration.ofSeconds(1));
        assertThat(world.sent).isEmpty();
        pdf.pass(Duration.ofSeconds(1));

        assertThat(installedBy(pdf.answer(Status.ACCEPTED))).isEqualTo(rules);
        assertThat(pdf.rarState()).isEqualTo(State.IDLE);
    }

    @Test
    void anRarWhoseSenderHasDiedIsOverdueAndIsSentAgain() {
        pdf.call("af");
        FakeWorld.Sent orphan = world.sent.remove();
        pdf.now = pdf.now.plus(TIMEOUT);
        assertThat(pdf.rarState()).isEqualTo(State.OVERDUE);

        pdf.pass(Duration.ZERO);
        orphan.answerWith(Status.UNANSWERED);
        pdf.run();

        assertThat(world.sent).hasSize(1);
        assertThat(pdf.rarState())
                .as("the late outcome does not end the new wait")
                .isEqualTo(State.AWAITING_ANSWER);
    }

    @Test
    void onlyThePdfWithThePinActsOnATimer() {
        pdf.call("af");
        pdf.answer(Status.UNANSWERED);
        world.pinnedTo = ELSEWHERE;

        pdf.pass(Duration.ofSeconds(1));

        assertThat(world.sent).isEmpty();
    }

    @Test
    void rulesThatWereStoredTooLateAreNotSent() {
        world.writeGate = new CompletableFuture<>();
        pdf.call("af");
        pdf.now = pdf.now.plus(TIMEOUT).plusMillis(1);

        world.writeGate.complete(null);
        pdf.run();

        assertThat(world.sent).isEmpty();
        assertThat(pdf.rarState()).isEqualTo(State.OVERDUE);
    }

    @Test
    void aGatewayThatDoesNotKnowItsSessionLosesItAndTheCallIsAbortedUntilTheAfAnswers() {
        pdf.call("af");

        pdf.answer(Status.UNKNOWN_SESSION);

        assertThat(world.stored().gatewaySessions()).isEmpty();
        assertThat(world.holders).doesNotContain(Holder.gatewaySession(GX));
        assertThat(pdf.answer(Status.UNANSWERED)).isInstanceOf(AfNotice.Abort.class);
        pdf.pass(Duration.ofSeconds(2));
        assertThat(pdf.answer(Status.ACCEPTED)).isInstanceOf(AfNotice.Abort.class);
        assertThat(world.stored().dueAt()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"UNDELIVERED, 1", "UNANSWERED, 0"})
    void anEventIsRepeatedOnlyIfItCannotHaveArrived(Status failure, int repeats) {
        pdf.call("af");
        pdf.answer(Status.ACCEPTED);
        pdf.run(pdf.gateways.modify(
                new GatewayRequest.Modification(
                        GX,
                        List.of(new RuleStatusReport(
                                List.of(Scenario.rule(1, 1, 1)),
                                null,
                                RuleStatusReport.Status.TEMPORARILY_INACTIVE,
                                null)),
                        null),
                null));

        assertThat(pdf.answer(failure)).isInstanceOf(AfNotice.Event.class);
        pdf.pass(Duration.ofSeconds(2));

        assertThat(world.sent).hasSize(repeats);
    }

    @Test
    void aSessionIsEndedOnlyWhereItWasOpened() {
        pdf.call("af");

        assertThat(reasonOf(pdf.run(pdf.calls.terminate(new SessionId("af"), Set.of(AfKind.REST), null))))
                .isEqualTo(Reason.REJECTED);
        assertThat(reasonOf(pdf.call("af", AfKind.GQ, null, Scenario.UE))).isEqualTo(Reason.REJECTED);
        assertThat(pdf.run(pdf.calls.terminate(new SessionId("af"), Set.of(AfKind.RX), null)))
                .isCompleted();
        assertThat(world.stored().afSessions()).isEmpty();
    }

    @Test
    void aSessionThatAGatewayHasSilentlyReplacedReleasesThePin() {
        pdf.attach(
                new SessionId("next"),
                GatewayProfile.OPEN5GS,
                Scenario.ueAt(List.of(UeAddress.of(IpAddress.of("10.0.0.2")))));

        assertThat(world.holders).containsExactly(Holder.gatewaySession(new SessionId("next")));
        assertThat(world.notes).containsExactly("gateway session gx has ended");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aChangeOfAGroupRevokesOnlyTheCallsOfThoseWhoHaveLeft(boolean stays) {

        CallGroup team = new CallGroup(
                new TokenId(-7), new PublicIdentity("sip:team@ims.test"), List.of(ALICE), Bitrate.UNLIMITED);
        pdf.call("af", AfKind.GQ, team, new UeNames(Scenario.UE.addresses(), null, null, ALICE));
        world.groups.put(
                team.id(), new CallGroup(team.id(), team.uri(), stays ? List.of(ALICE) : List.of(), team.ceiling()));
        world.pinnedTo = ELSEWHERE;

        assertThat(pdf.run(pdf.calls.revoke(team.id(), true))).isCompleted();

        assertThat(world.stored().requireAfSession(new SessionId("af")).isAborted())
                .isEqualTo(!stays);
        assertThat(world.notes).hasSize(stays ? 0 : 1);
    }

    @CanIgnoreReturnValue
    private CompletableFuture<Transition> fencedCall(String id, List<PublicIdentity> remoteParty) {
        UeNames ue = new UeNames(Scenario.UE.addresses(), null, null, ALICE);
        return pdf.run(pdf.calls.authorize(
                group -> FakePdf.request(id, AfKind.GQ, group, ue),
                remoteParty,
                new Fence.Held(FakeWorld.UE, Holder.afSession(new SessionId(id)))));
    }

    private static List<String> installedBy(Object request) {
        return ((GatewayUpdate.Rules) request).change().installedNames();
    }

    private static Reason reasonOf(CompletableFuture<?> refused) {
        return ((RefusalException) failureOf(refused)).reason();
    }

    private static Throwable failureOf(CompletableFuture<?> refused) {
        assertThat(refused).isCompletedExceptionally();
        return refused.handle((value, failure) -> Futures.cause(failure)).join();
    }
}
