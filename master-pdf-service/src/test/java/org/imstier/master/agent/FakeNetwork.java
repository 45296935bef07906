package org.imstier.master.agent;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.imstier.master.agent.Fixtures.AGENT;
import static org.imstier.master.agent.Fixtures.CLOCK;
import static org.imstier.master.agent.Fixtures.MASTER;
import static org.imstier.master.agent.Fixtures.origin;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.concurrent.UnavailableException;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.diameter.base.Avps;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.base.Result;
import org.imstier.diameter.node.NotSentException;
import org.imstier.master.agent.Forwarder.PeerLinks;
import org.imstier.service.guard.Guards;
import org.imstier.store.route.ReturnRoutes;

/** A master's links and return routes, in memory. A linked neighbour answers with success unless told otherwise. */
final class FakeNetwork implements ReturnRoutes {
    final Set<DiameterIdentity> linked = new HashSet<>();
    final Map<DiameterIdentity, String> products = new HashMap<>();
    final Map<DiameterIdentity, Function<DiameterMessage, CompletableFuture<DiameterMessage>>> replies =
            new HashMap<>();
    final Map<DiameterIdentity, List<DiameterIdentity>> agents = new HashMap<>();
    final List<Sent> sent = new ArrayList<>();
    boolean storeIsAway;

    record Sent(DiameterIdentity to, DiameterMessage request) {}

    Forwarder forwarder(Duration timeout, Scheduler scheduler) {
        PeerLinks links = new PeerLinks(linked::contains, peer -> Optional.ofNullable(products.get(peer)), this::send);
        return new Forwarder(MASTER, links, this, new Guards(timeout, scheduler), CLOCK);
    }

    static CompletableFuture<DiameterMessage> answer(DiameterMessage request, Result result) {
        return completedFuture(request.answer(origin(AGENT), result, Avps.NONE));
    }

    @Override
    public CompletableFuture<Void> learn(DiameterIdentity node, DiameterIdentity agent) {
        if (storeIsAway) {
            return failedFuture(new UnavailableException("Redis is away"));
        }
        agents.computeIfAbsent(node, first -> new ArrayList<>()).add(0, agent);
        return Futures.done();
    }

    @Override
    public CompletableFuture<List<DiameterIdentity>> agentsOf(DiameterIdentity node) {
        return completedFuture(agents.getOrDefault(node, List.of()));
    }

    private CompletableFuture<DiameterMessage> send(DiameterIdentity to, DiameterMessage request) {
        if (!linked.contains(to)) {
            return failedFuture(new NotSentException("no link to " + to));
        }
        sent.add(new Sent(to, request));
        return replies.getOrDefault(to, any -> answer(any, Result.SUCCESS)).apply(request);
    }
}
