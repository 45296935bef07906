package org.imstier.master.agent;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.imstier.master.agent.Fixtures.AF;
import static org.imstier.master.agent.Fixtures.AGENT;
import static org.imstier.master.agent.Fixtures.CLOCK;
import static org.imstier.master.agent.Fixtures.MASTER;
import static org.imstier.master.agent.Fixtures.PDF;
import static org.imstier.master.agent.Fixtures.REALM;
import static org.imstier.master.agent.Fixtures.aar;
import static org.imstier.master.agent.Fixtures.origin;
import static org.imstier.master.agent.Fixtures.rar;
import static org.imstier.master.agent.Fixtures.resultOf;

import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.OverloadedException;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.concurrent.Tickers;
import org.imstier.common.concurrent.UnavailableException;
import org.imstier.common.concurrent.WorkGate;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.SessionId;
import org.imstier.diameter.base.Avp;
import org.imstier.diameter.base.AvpType;
import org.imstier.diameter.base.Avps;
import org.imstier.diameter.base.BaseAvps;
import org.imstier.diameter.base.Command;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.base.Result;
import org.imstier.diameter.base.TimeLimit;
import org.imstier.diameter.gx.CreditControlRequest;
import org.imstier.master.agent.RoutingAgent.AgentPolicy;
import org.imstier.store.pin.LivePdf;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class RoutingAgentTest {
    private static final DiameterIdentity REDIRECTED = new DiameterIdentity("direct.ims.test");
    private static final DiameterIdentity OTHER_REALM = new DiameterIdentity("epc.test");

    private final Scheduler scheduler = new Scheduler("test", 1);
    private final FakeNetwork network = new FakeNetwork();
    private final FakeRouter router = new FakeRouter();
    private final WorkGate gate = new WorkGate(64, Tickers.of(CLOCK));
    private final RoutingAgent agent = new RoutingAgent(
            new AgentPolicy(origin(MASTER), Set.of(REALM, OTHER_REALM), Set.of(REDIRECTED)),
            router,
            network.forwarder(Duration.ofMinutes(1), scheduler),
            peer -> completedFuture(peer.equals(PDF.identity())),
            gate,
            CLOCK);

    @AfterEach
    void stop() {
        scheduler.close();
    }

    @Test
    void aClientsRequestIsRoutedWithARouteRecordOfItsNeighbour() {
        assertThat(resultOf(handle(aar("af;1"), AF))).isEqualTo(Result.SUCCESS);

        assertThat(router.routed.get(0).avps().each(BaseAvps.ROUTE_RECORD, Avp::identity))
                .containsExactly(AF);
        assertThat(network.agents).isEmpty();
    }

    @Test
    void aRequestThatHasPassedThisMasterIsALoop() {
        assertThat(resultOf(handle(aar("af;1").receivedFrom(MASTER), AGENT))).isEqualTo(Result.LOOP_DETECTED);
        assertThat(router.routed).isEmpty();
    }

    @Test
    void onlyTheConfiguredRealmsAreServed() {
        assertThat(resultOf(handle(aarTo(OTHER_REALM), AF))).isEqualTo(Result.SUCCESS);
        assertThat(resultOf(handle(aarTo(new DiameterIdentity("foreign.test")), AF)))
                .isEqualTo(Result.REALM_NOT_SERVED);
    }

    @Test
    void aRedirectedPeerIsSentToItsPdf() {
        network.linked.add(PDF.identity());

        DiameterMessage answer = handle(aar("af;1"), REDIRECTED).join();

        assertThat(answer.result()).isEqualTo(Result.REDIRECT_INDICATION);
        assertThat(answer.avps().required(AvpType.ietf("Redirect-Host", 292), Avp::text))
                .isEqualTo("aaa://pdf.ims.test:3870;transport=tcp");
        assertThat(router.routed).isEmpty();
    }

    @Test
    void aRedirectedPeerIsProxiedWhenThereIsNowhereToSendIt() {
        assertThat(resultOf(handle(aar("af;1"), REDIRECTED)))
                .as("the PDF has just died")
                .isEqualTo(Result.SUCCESS);

        network.linked.add(PDF.identity());
        router.pin = FakeRouter.pinAt(new LivePdf(PDF.identity(), PDF.url()));
        assertThat(resultOf(handle(aar("af;2"), REDIRECTED)))
                .as("the PDF takes no peers")
                .isEqualTo(Result.SUCCESS);

        router.pin = FakeRouter.pinAt(null);
        assertThat(resultOf(handle(aar("af;3"), REDIRECTED)))
                .as("no PDF is live")
                .isEqualTo(Result.SUCCESS);

        router.pin = failedFuture(new UnavailableException("Redis is away"));
        assertThat(resultOf(handle(aar("af;4"), REDIRECTED)))
                .as("no pin is found")
                .isEqualTo(Result.SUCCESS);
    }

    @Test
    void aPdfsRequestGoesBackThroughTheAgentThatItsClientCameThrough() {
        network.linked.add(AGENT);
        handle(aar("af;1"), AGENT).join();

        assertThat(resultOf(handle(new TimeLimit(CLOCK.instant(), Duration.ofSeconds(1)).addTo(rar()), PDF.identity())))
                .isEqualTo(Result.SUCCESS);

        assertThat(network.sent).map(FakeNetwork.Sent::to).containsExactly(AGENT);
        assertThat(TimeLimit.of(network.sent.get(0).request())).isEmpty();
    }

    @Test
    void aRequestIsAnsweredEvenIfItsRouteCannotBeStored() {
        network.storeIsAway = true;

        assertThat(resultOf(handle(aar("af;1"), AGENT))).isEqualTo(Result.SUCCESS);
    }

    @Test
    void onlyAPdfMayAskAClientAndOnlyInTime() {
        network.linked.add(AF);
        DiameterMessage stale = new TimeLimit(CLOCK.instant().minusSeconds(60), Duration.ofSeconds(1)).addTo(rar());

        assertThat(resultOf(handle(rar(), AGENT))).isEqualTo(Result.AUTHORIZATION_REJECTED);
        assertThat(handle(stale, PDF.identity())).isCompletedExceptionally();
        assertThat(network.sent).isEmpty();
    }

    @Test
    void aMasterThatIsStoppingOpensNoGatewaySessionButStillEndsThem() {
        SessionId session = new SessionId("gw;1");
        DiameterMessage initial = DiameterMessage.request(
                Command.GX_CREDIT_CONTROL, session, origin(AF), REALM, Avps.of(BaseAvps.CC_REQUEST_TYPE.of(1)));
        gate.drain(Duration.ZERO);

        assertThatThrownBy(handle(initial, AF)::join).hasCauseInstanceOf(OverloadedException.class);
        assertThat(resultOf(handle(CreditControlRequest.termination(session, 1).toMessage(origin(AF)), AF)))
                .isEqualTo(Result.SUCCESS);
    }

    private CompletableFuture<DiameterMessage> handle(DiameterMessage request, DiameterIdentity neighbour) {
        return Futures.attempt(() -> agent.handle(request, neighbour));
    }

    private static DiameterMessage aarTo(DiameterIdentity realm) {
        return DiameterMessage.request(Command.RX_AA, new SessionId("af;1"), origin(AF), realm, Avps.NONE);
    }
}
