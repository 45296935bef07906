package org.imstier.master.agent;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Predicate;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Tickers;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.node.NotSentException;
import org.imstier.service.guard.Guards;
import org.imstier.service.link.Failover;
import org.imstier.service.routing.SessionRouter;
import org.imstier.store.pin.LivePdf;
import org.imstier.store.route.ReturnRoutes;

/** Sends a request on, within a time limit and behind its destination's circuit breaker. */
public final class Forwarder implements SessionRouter.Delivery {
    private static final Duration RELEARN_PAUSE = Duration.ofMinutes(1);
    private static final int MAX_REMEMBERED = 10_000;

    /** The Product-Name in the configuration of Kamailio's cdp module. */
    private static final String KAMAILIO = "CDiameterPeer";

    private final DiameterIdentity self;
    private final PeerLinks links;
    private final ReturnRoutes routes;
    private final Guards guards;
    private final Cache<List<DiameterIdentity>, Boolean> learnt;

    /** What a forwarder needs of a {@code DiameterNode}: the links to its neighbours. */
    public record PeerLinks(
            Predicate<DiameterIdentity> isOpen,
            Function<DiameterIdentity, Optional<String>> productName,
            Failover.Sender sender) {}

    public Forwarder(DiameterIdentity self, PeerLinks links, ReturnRoutes routes, Guards guards, Clock clock) {
        this.self = self;
        this.links = links;
        this.routes = routes;
        this.guards = guards;
        this.learnt = CacheBuilder.newBuilder()
                .maximumSize(MAX_REMEMBERED)
                .expireAfterWrite(RELEARN_PAUSE)
                .ticker(Tickers.of(clock))
                .build();
    }

    @Override
    public CompletableFuture<DiameterMessage> deliver(DiameterMessage request, LivePdf pdf) {
        return guards.of(pdf.identity())
                .call(() -> links.sender().send(pdf.identity(), request.addressedTo(pdf.identity())));
    }

    boolean isLinkedTo(LivePdf pdf) {
        return links.isOpen().test(pdf.identity());
    }

    /** Notes the way back to a client whose request came through an agent. */
    CompletableFuture<Void> learn(DiameterIdentity client, DiameterIdentity peer) {
        List<DiameterIdentity> route = List.of(client, peer);
        return client.equals(peer) || learnt.getIfPresent(route) != null
                ? Futures.done()
                : routes.learn(client, peer).thenRun(() -> learnt.put(route, true));
    }

    /**
     * Sends a PDF's request to its client. Without a route it fails with a {@link NotSentException}, and the PDF tries
     * the next master.
     */
    CompletableFuture<DiameterMessage> toClient(DiameterMessage request, DiameterIdentity client) {
        if (links.isOpen().test(client)) {
            return guards.of(client).send(request, () -> links.sender().send(client, answerable(request, client)));
        }
        return routes.agentsOf(client).thenCompose(neighbours -> {
            List<DiameterIdentity> open =
                    neighbours.stream().filter(links.isOpen()).toList();
            if (open.isEmpty()) {
                throw new NotSentException(
                        "there is no link to " + client + ", or to an agent that its requests came through");
            }
            return guards.of(client)
                    .send(request, () -> Failover.send(links.sender(), open, answerable(request, client)));
        });
    }

    /** Kamailio sends its answer to the peer that Origin-Host names, and so none at all if that is a PDF. */
    private DiameterMessage answerable(DiameterMessage request, DiameterIdentity client) {
        return links.productName().apply(client).filter(KAMAILIO::equals).isPresent() ? request.sentAs(self) : request;
    }
}
