package org.imstier.master.agent;

import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.imstier.master.agent.Fixtures.AF;
import static org.imstier.master.agent.Fixtures.AGENT;
import static org.imstier.master.agent.Fixtures.MASTER;
import static org.imstier.master.agent.Fixtures.REALM;
import static org.imstier.master.agent.Fixtures.aar;
import static org.imstier.master.agent.Fixtures.origin;
import static org.imstier.master.agent.Fixtures.resultOf;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.imstier.common.concurrent.UnavailableException;
import org.imstier.common.id.SessionId;
import org.imstier.diameter.base.Avps;
import org.imstier.diameter.base.BaseAvps;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.base.OriginState;
import org.imstier.diameter.base.Result;
import org.imstier.diameter.gx.CreditControlRequest;
import org.imstier.diameter.node.NotSentException;
import org.imstier.store.pin.Holder;
import org.junit.jupiter.api.Test;

class PeerRestartsTest {
    private final FakeRouter router = new FakeRouter();
    private final List<Long> statesHeard = new ArrayList<>();
    private final CompletableFuture<List<Holder>> lost = new CompletableFuture<>();
    private final PeerRestarts restarts = new PeerRestarts(
            (request, neighbour) -> router.route(request),
            router,
            state -> {
                statesHeard.add(state.id());
                return lost;
            },
            REALM);

    @Test
    void lostSessionsAreEndedInThePeersName() {
        restarts.onLink(state(2));
        lost.complete(List.of(Holder.gatewaySession(new SessionId("gx")), Holder.afSession(new SessionId("rx"))));

        assertThat(routed()).containsExactly("Gx CCR gx", "Rx STR rx");
        assertThat(CreditControlRequest.typeOf(router.routed.get(0))).isEqualTo(CreditControlRequest.Type.TERMINATION);
        assertThat(router.routed).allMatch(request -> request.origin().equals(origin(AF)));
    }

    @Test
    void newRequestsWaitInOrderUntilTheOldSessionsAreListed() {
        restarts.onLink(state(2));
        CompletableFuture<DiameterMessage> first = restarts.handle(aar("first"), AF);
        CompletableFuture<DiameterMessage> second = restarts.handle(aar("second"), AF);
        assertThat(router.routed).isEmpty();

        lost.complete(sessions(1));

        assertThat(routed()).containsExactly("Rx STR old-0", "Rx AAR first", "Rx AAR second");
        assertThat(List.of(resultOf(first), resultOf(second))).containsOnly(Result.SUCCESS);
    }

    @Test
    void anIdThatIsUsedAgainIsEndedFirstAndOnlyOnce() {
        CompletableFuture<DiameterMessage> slowPdf = new CompletableFuture<>();
        router.outcome = request -> slowPdf;
        restarts.onLink(state(2));
        lost.complete(sessions(60));
        assertThat(router.routed).as("the first batch").hasSize(50);

        CompletableFuture<DiameterMessage> reused = restarts.handle(aar("old-59"), AF);
        slowPdf.complete(aar("old-59").answer(origin(MASTER), Result.SUCCESS, Avps.NONE));

        assertThat(resultOf(reused)).isEqualTo(Result.SUCCESS);
        assertThat(routed()).hasSize(61).doesNotHaveDuplicates().containsSequence("Rx STR old-59", "Rx AAR old-59");
    }

    @Test
    void aTerminationThatFailsStopsNoOther() {
        router.outcome = request -> failedFuture(new NotSentException("no PDF is live"));
        restarts.onLink(state(2));

        lost.complete(sessions(51));

        assertThat(router.routed).hasSize(51);
    }

    @Test
    void requestsGoOnWhenTheStoreCannotTellOfARestart() {
        restarts.onLink(state(2));
        CompletableFuture<DiameterMessage> answer = restarts.handle(aar("first"), AF);

        lost.completeExceptionally(new UnavailableException("Redis is away"));

        assertThat(resultOf(answer)).isEqualTo(Result.SUCCESS);
    }

    @Test
    void theStateInARequestCountsOnlyBehindAnAgentAndOnlyWhenItChanges() {
        lost.complete(List.of());

        restarts.handle(aar("a", BaseAvps.ORIGIN_STATE_ID.of(1)), AF).join();
        restarts.handle(aar("b", BaseAvps.ORIGIN_STATE_ID.of(2)), AGENT).join();
        restarts.handle(aar("c", BaseAvps.ORIGIN_STATE_ID.of(2)), AGENT).join();
        restarts.handle(aar("d", BaseAvps.ORIGIN_STATE_ID.of(3)), AGENT).join();

        assertThat(statesHeard).containsExactly(2L, 3L);
    }

    private List<String> routed() {
        return router.routed.stream()
                .map(request -> request.command().abbreviation() + " "
                        + request.sessionId().value())
                .toList();
    }

    private static OriginState state(long number) {
        return new OriginState(origin(AF), AF + ";", number);
    }

    private static List<Holder> sessions(int count) {
        return IntStream.range(0, count)
                .mapToObj(number -> Holder.afSession(new SessionId("old-" + number)))
                .toList();
    }
}
