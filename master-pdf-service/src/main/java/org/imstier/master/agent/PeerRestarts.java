package org.imstier.master.agent;

import com.google.common.cache.CacheBuilder;
import com.google.common.collect.Iterables;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.function.Function;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.data.Text;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.SessionId;
import org.imstier.diameter.af.AfInterface;
import org.imstier.diameter.af.AfRoute;
import org.imstier.diameter.af.SessionTerminationRequest;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.base.Origin;
import org.imstier.diameter.base.OriginState;
import org.imstier.diameter.gx.CreditControlRequest;
import org.imstier.diameter.node.RequestHandler;
import org.imstier.service.routing.PinRouter;
import org.imstier.store.pin.Holder;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Ends the sessions of a peer whose Origin-State-Id has changed, by sending in its name what it would have sent. Those
 * that are missed, as when this master dies meanwhile, are left to the PDFs' audit.
 */
public final class PeerRestarts implements RequestHandler {
    private static final Logger log = LoggerFactory.getLogger(PeerRestarts.class);
    private static final int MAX_PEERS = 10_000;
    private static final int BATCH_SIZE = 50;

    private final RequestHandler next;
    private final PinRouter router;
    private final DiameterIdentity realm;
    private final Function<OriginState, CompletableFuture<List<Holder>>> lostSessions;
    private final ConcurrentMap<DiameterIdentity, Peer> peers = CacheBuilder.newBuilder()
            .maximumSize(MAX_PEERS)
            .<DiameterIdentity, Peer>build()
            .asMap();

    /** What is known of one peer. Each instance is its own lock. */
    private static final class Peer {
        private final Set<Holder> lost = ConcurrentHashMap.newKeySet();
        private @Nullable OriginState state;

        /** The peer's requests wait behind this, in order, until its old sessions have been listed. */
        private CompletableFuture<?> queueTail = Futures.done();
    }

    /** @param lostSessions as {@link PeerOriginStates#update} */
    public PeerRestarts(
            RequestHandler next,
            PinRouter router,
            Function<OriginState, CompletableFuture<List<Holder>>> lostSessions,
            DiameterIdentity realm) {
        this.next = next;
        this.router = router;

        this.realm = realm;
        this.lostSessions = lostSessions;
    }

    @Override
    public void onLink(OriginState state) {
        DiameterIdentity name = state.origin().host();
        Peer peer = peers.computeIfAbsent(name, host -> new Peer());
        synchronized (peer) {
            if (!state.equals(peer.state)) {
                peer.state = state;
                peer.queueTail = peer.queueTail
                        .thenCompose(before -> lostSessions.apply(state))
                        .thenAccept(lost -> endAll(peer, lost, state.origin()))
                        .exceptionally(failure -> {
                            log.warn("It is not known whether {} has restarted: {}", name, Futures.describe(failure));
                            return null;
                        });
            }
        }
    }

    /** A neighbour cannot restart without a new link, so only the requests of a peer behind an agent count. */
    @Override
    public CompletableFuture<DiameterMessage> handle(DiameterMessage request, DiameterIdentity neighbour) {
        OriginState.of(request)
                .filter(state -> !state.origin().host().equals(neighbour))
                .ifPresent(this::onLink);
        Peer peer = peers.get(request.origin().host());
        if (peer == null) {
            return next.handle(request, neighbour);
        }
        CompletableFuture<DiameterMessage> answer = new CompletableFuture<>();
        synchronized (peer) {
            if (peer.queueTail.isDone()) {
                return Futures.attempt(() -> pass(peer, request, neighbour));
            }
            peer.queueTail = peer.queueTail.thenRun(() -> Futures.detach(
                    Futures.attempt(() -> pass(peer, request, neighbour)).thenAccept(answer::complete),
                    answer::completeExceptionally));
        }
        return answer;
    }

    /** Hands a request on. A restarted peer may reuse an id, so a lost session of that id is terminated first. */
    private CompletableFuture<DiameterMessage> pass(Peer peer, DiameterMessage request, DiameterIdentity neighbour) {
        if (!peer.lost.isEmpty()) {
            SessionId id = request.sessionId();
            terminate(peer, List.of(Holder.gatewaySession(id), Holder.afSession(id)), request.origin());
        }
        return next.handle(request, neighbour);
    }

    private void endAll(Peer peer, List<Holder> lost, Origin origin) {
        if (!lost.isEmpty()) {
            log.warn("{} has a new Origin-State-Id, and loses {} sessions", origin.host(), lost.size());
        }
        peer.lost.addAll(lost);
        Futures.detach(
                Futures.inSequence(Iterables.partition(lost, BATCH_SIZE), some -> terminate(peer, some, origin)),
                failure -> {});
    }

    /** Terminates those of the sessions that are still lost. Failures are logged, and the result always succeeds. */
    @CanIgnoreReturnValue
    private CompletableFuture<?> terminate(Peer peer, List<Holder> sessions, Origin origin) {
        synchronized (peer) {
            return Futures.all(sessions.stream()
                    .filter(peer.lost::remove)
                    .map(session -> router.route(terminationOf(session, origin)).exceptionally(failure -> {
                        String id = Text.printable(session.id());
                        log.warn("Session {} was not ended: {}", id, Futures.describe(failure));
                        return null;
                    }))
                    .toList());
        }
    }

    private DiameterMessage terminationOf(Holder session, Origin origin) {
        SessionId id = new SessionId(session.id());
        return session.kind() == Holder.Kind.GATEWAY_SESSION
                ? CreditControlRequest.termination(id, 0).toMessage(origin)
                : new SessionTerminationRequest(id).toMessage(new AfRoute(AfInterface.RX, origin, realm));
    }
}
