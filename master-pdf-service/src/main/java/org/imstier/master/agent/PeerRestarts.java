package org.imstier.master.agent;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import com.google.common.cache.CacheBuilder;
import com.google.common.collect.Iterables;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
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
import org.imstier.service.routing.SessionRouter;
import org.imstier.store.pin.Holder;
import org.imstier.store.pin.PinDirectory;
import org.imstier.store.redis.Redis;
import org.imstier.store.table.ConflictException;
import org.imstier.store.table.Table;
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
    private static final int AT_ONCE = 50;

    private final RequestHandler next;
    private final SessionRouter router;
    private final PinDirectory pins;
    private final DiameterIdentity realm;
    private final Table<Stored> states;
    private final ConcurrentMap<DiameterIdentity, Peer> peers = CacheBuilder.newBuilder()
            .maximumSize(MAX_PEERS)
            .<DiameterIdentity, Peer>build()
            .asMap();

    /** The last that any master has heard. */
    record Stored(long originStateId) {}

    /** What is known of one peer. It is its own lock. */
    private static final class Peer {
        private final Set<Holder> lost = ConcurrentHashMap.newKeySet();
        private @Nullable OriginState state;

        /** Its requests wait, in order, until its old sessions have been listed. */
        private CompletableFuture<?> lastInLine = Futures.done();
    }

    public PeerRestarts(
            RequestHandler next, SessionRouter router, PinDirectory pins, Redis redis, DiameterIdentity realm) {
        this.next = next;
        this.router = router;
        this.pins = pins;
        this.realm = realm;
        this.states = new Table<>(redis, "peer-states", Stored.class, stored -> Optional.empty());
    }

    @Override
    public void onLink(OriginState state) {
        Peer peer = peers.computeIfAbsent(state.origin().host(), host -> new Peer());
        synchronized (peer) {
            if (!state.equals(peer.state)) {
                peer.state = state;
                peer.lastInLine = peer.lastInLine
                        .thenCompose(before -> compare(peer, state))
                        .exceptionally(failure -> {
                            log.warn(
                                    "It is not known whether {} has restarted: {}",
                                    state.origin().host(),
                                    Futures.describe(failure));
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
            peer.lastInLine = peer.lastInLine.thenRun(() -> Futures.detach(
                    Futures.attempt(() -> pass(peer, request, neighbour)).thenAccept(answer::complete),
                    answer::completeExceptionally));
        }
        return answer;
    }

    /** A peer that has restarted may use an id again. The router keeps the old session's ending ahead of it. */
    private CompletableFuture<DiameterMessage> pass(Peer peer, DiameterMessage request, DiameterIdentity neighbour) {
        if (!peer.lost.isEmpty()) {
            Futures.detach(
                    end(
                            peer,
                            List.of(Holder.gatewaySession(request.sessionId()), Holder.afSession(request.sessionId())),
                            request.origin()),
                    failure -> {});
        }
        return next.handle(request, neighbour);
    }

    /** The list is made before the new value is stored, so it has no session that another master has let through. */
    private CompletableFuture<Void> compare(Peer peer, OriginState state) {
        Stored heard = new Stored(state.id());
        return states.read(state.origin().host().name()).thenCompose(row -> {
            if (row.value().equals(Optional.of(heard))) {
                return Futures.done();
            }
            CompletableFuture<List<Holder>> older =
                    row.value().isEmpty() ? completedFuture(List.of()) : pins.sessionHolders(state.sessionPrefix());
            return older.thenCompose(lost -> states.write(row, heard).thenRun(() -> endAll(peer, lost, state.origin())))
                    .exceptionallyCompose(failure -> Futures.cause(failure) instanceof ConflictException
                            ? Futures.done()
                            : failedFuture(failure));
        });
    }

    private void endAll(Peer peer, List<Holder> lost, Origin origin) {
        if (!lost.isEmpty()) {
            log.warn("{} has a new Origin-State-Id, and loses {} sessions", origin.host(), lost.size());
        }
        peer.lost.addAll(lost);
        Futures.detach(
                Futures.inSequence(Iterables.partition(lost, AT_ONCE), some -> end(peer, some, origin)), failure -> {});
    }

    /** It never fails. */
    private CompletableFuture<?> end(Peer peer, List<Holder> sessions, Origin origin) {
        synchronized (peer) {
            return Futures.all(sessions.stream()
                    .filter(peer.lost::remove)
                    .map(session -> router.route(endingOf(session, origin))
                            .thenAccept(answer -> {})
                            .exceptionally(failure -> {
                                log.warn(
                                        "Session {} was not ended: {}",
                                        Text.printable(session.id()),
                                        Futures.describe(failure));
                                return null;
                            }))
                    .toList());
        }
    }

    private DiameterMessage endingOf(Holder session, Origin origin) {
        SessionId id = new SessionId(session.id());
        return session.kind() == Holder.Kind.GATEWAY_SESSION
                ? CreditControlRequest.termination(id, 0).toMessage(origin)
                : new SessionTerminationRequest(id).toMessage(new AfRoute(AfInterface.RX, origin, realm));
    }
}
