package org.imstier.master.agent;

import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.imstier.master.agent.Fixtures.AF;
import static org.imstier.master.agent.Fixtures.AGENT;
import static org.imstier.master.agent.Fixtures.MASTER;
import static org.imstier.master.agent.Fixtures.PDF;
import static org.imstier.master.agent.Fixtures.aar;
import static org.imstier.master.agent.Fixtures.rar;
import static org.imstier.master.agent.Fixtures.resultOf;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.concurrent.UnavailableException;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.diameter.base.Avp;
import org.imstier.diameter.base.BaseAvps;
import org.imstier.diameter.base.Result;
import org.imstier.diameter.node.NotSentException;
import org.imstier.store.pin.LivePdf;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class ForwarderTest {
    private static final DiameterIdentity SECOND_AGENT = new DiameterIdentity("relay-2.ims.test");

    private final Scheduler scheduler = new Scheduler("test", 1);
    private final FakeNetwork network = new FakeNetwork();
    private final Forwarder forwarder = network.forwarder(Duration.ofMinutes(1), scheduler);

    @AfterEach
    void stop() {
        scheduler.close();
    }

    @Test
    void aRequestForAPdfIsAddressedToIt() {
        network.linked.add(PDF.identity());

        assertThat(resultOf(forwarder.deliver(aar("af;1"), PDF))).isEqualTo(Result.SUCCESS);

        assertThat(network.sent.get(0).request().avps().required(BaseAvps.DESTINATION_HOST, Avp::identity))
                .isEqualTo(PDF.identity());
    }

    @Test
    void aSilentPdfTimesOut() {
        network.linked.add(PDF.identity());
        network.replies.put(PDF.identity(), request -> new CompletableFuture<>());

        assertThatThrownBy(network.forwarder(Duration.ofMillis(10), scheduler).deliver(aar("af;1"), PDF)::join)
                .hasCauseInstanceOf(UnavailableException.class)
                .hasMessageContaining("did not answer within 10 ms");
    }

    @Test
    void aPdfThatKeepsFailingIsLeftAloneAndOthersAreNot() {
        network.linked.addAll(List.of(PDF.identity(), AGENT));
        network.replies.put(PDF.identity(), request -> failedFuture(new IOException("reset")));
        for (int i = 0; i < 10; i++) {
            assertThatThrownBy(forwarder.deliver(aar("af;1"), PDF)::join)
                    .hasCauseInstanceOf(UnavailableException.class);
        }

        assertThatThrownBy(forwarder.deliver(aar("af;1"), PDF)::join).hasCauseInstanceOf(NotSentException.class);
        assertThat(resultOf(forwarder.deliver(aar("af;2"), new LivePdf(AGENT, PDF.url()))))
                .isEqualTo(Result.SUCCESS);
    }

    @Test
    void aRouteIsStoredOnceAndAgainAfterAFailure() {
        network.storeIsAway = true;
        assertThat(forwarder.learn(AF, AGENT)).isCompletedExceptionally();

        network.storeIsAway = false;
        forwarder.learn(AF, AGENT).join();
        forwarder.learn(AF, AGENT).join();

        assertThat(network.agents.get(AF)).containsExactly(AGENT);
    }

    @Test
    void aClientsOwnLinkComesBeforeItsAgents() {
        behindTwoAgents();
        network.linked.add(AF);

        forwarder.toClient(rar(), AF).join();

        assertThat(network.sent).map(FakeNetwork.Sent::to).containsExactly(AF);
    }

    @Test
    void withoutAnOpenLinkNothingIsSent() {
        network.agents.put(AF, List.of(AGENT));

        assertThatThrownBy(forwarder.toClient(rar(), AF)::join).hasCauseInstanceOf(NotSentException.class);
    }

    @Test
    void anAgentThatCannotDeliverIsFollowedByTheNext() {
        behindTwoAgents();
        network.replies.put(AGENT, request -> FakeNetwork.answer(request, Result.UNABLE_TO_DELIVER));

        assertThat(resultOf(forwarder.toClient(rar(), AF))).isEqualTo(Result.SUCCESS);

        assertThat(network.sent).map(FakeNetwork.Sent::to).containsExactly(AGENT, SECOND_AGENT);
        assertThat(network.sent.get(1).request().header().isRetransmitted()).isFalse();
    }

    @Test
    void aRequestOnALostLinkIsRetransmittedAndNeverCalledUndelivered() {
        behindTwoAgents();
        network.replies.put(AGENT, request -> failedFuture(new IOException("reset")));
        network.replies.put(SECOND_AGENT, request -> FakeNetwork.answer(request, Result.UNABLE_TO_DELIVER));

        assertThatThrownBy(forwarder.toClient(rar(), AF)::join).hasCauseInstanceOf(UnavailableException.class);

        assertThat(network.sent.get(1).request().header().isRetransmitted()).isTrue();
    }

    @Test
    void onlyKamailioIsAskedInTheMastersName() {
        network.linked.add(AF);
        forwarder.toClient(rar(), AF).join();
        network.products.put(AF, "CDiameterPeer");
        forwarder.toClient(rar(), AF).join();

        assertThat(network.sent).map(sent -> sent.request().origin().host()).containsExactly(PDF.identity(), MASTER);
    }

    private void behindTwoAgents() {
        network.agents.put(AF, List.of(AGENT, SECOND_AGENT));
        network.linked.addAll(List.of(AGENT, SECOND_AGENT));
    }
}
