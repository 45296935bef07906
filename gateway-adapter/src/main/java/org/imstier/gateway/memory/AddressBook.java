package org.imstier.gateway.memory;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Mailboxes;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.id.Imsi;
import org.imstier.common.net.IpAddress;
import org.imstier.gateway.apn.Access;
import org.imstier.gateway.apn.AccessPoints;
import org.imstier.gateway.apn.Addresses;
import org.imstier.gateway.context.Connections;
import org.imstier.gateway.context.Place;
import org.imstier.gtp.extension.AddressClaim;
import org.imstier.gtp.tunnel.TunnelEnd;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Learns addresses that no context has brought, looks them up, and forgets them. Each method takes the UE's turn. */
public final class AddressBook {
    private static final Logger log = LoggerFactory.getLogger(AddressBook.class);
    private static final Duration SWEEP_PAUSE = Duration.ofSeconds(1);
    private static final int MAX_PER_SWEEP = 2_000;

    private final MemoryStore store;
    private final Connections connections;
    private final AccessPoints accessPoints;
    private final Clock clock;
    private final Map<TunnelEnd, Instant> doubtedSince = new ConcurrentHashMap<>();

    /** Keeps two UEs from being given one address that no pool guards. */
    private final Mailboxes<Place> places;

    public AddressBook(
            MemoryStore store, Connections connections, AccessPoints accessPoints, Executor executor, Clock clock) {
        this.store = store;
        this.connections = connections;
        this.accessPoints = accessPoints;
        this.places = new Mailboxes<>(executor);
        this.clock = clock;
    }

    public void start(Scheduler scheduler) {
        scheduler.every(SWEEP_PAUSE, () -> {
            doubtedSince.keySet().removeIf(gateway -> store.visiting(gateway).isEmpty());
            Instant now = clock.instant();
            store.own().stream()
                    .filter(remembered -> !remembered.isValidAt(now))
                    .limit(MAX_PER_SWEEP)
                    .forEach(expired -> Futures.detach(
                            forget(expired.claim(), current -> !current.isValidAt(now)),
                            failure ->
                                    log.debug("{} was not forgotten: {}", expired.claim(), Futures.describe(failure))));
        });
    }

    /** One of this gateway's own. It reads only memory. */
    public Optional<Remembered> at(Place place) {
        Optional<Remembered> kept = store.at(place);
        return kept.isPresent() && kept.get().isValidAt(clock.instant()) ? kept : Optional.empty();
    }

    /**
     * Takes in that a gateway does not know a tunnel that packets are forwarded to. It may have died in the activation,
     * or still be at it: so the visit ends only if it says the same when no activation can be under way any more.
     */
    public CompletableFuture<Void> doubt(TunnelEnd gateway, Duration longestActivation) {
        AddressClaim claim = store.visiting(gateway).orElse(null);
        if (claim == null) {
            return Futures.done();
        }
        Instant now = clock.instant();
        boolean isDead =
                now.isAfter(doubtedSince.computeIfAbsent(gateway, first -> now).plus(longestActivation));
        return change(
                claim,
                memory -> memory.changing(
                        Place.of(claim.apn(), claim.address()),
                        kept -> isDead && gateway.equals(kept.visited()) ? kept.visiting(null) : kept));
    }

    /** Fails with an {@link AddressTakenException} if the address is another's. */
    public CompletableFuture<Remembered> learn(
            AddressClaim claim,
            Remembered.Source source,
            IpAddress sgsn,
            Duration lifetime,
            @Nullable IpAddress homeAgent) {
        Remembered learnt = new Remembered(
                claim, source, sgsn, clock.instant().plus(lifetime), store.self(), homeAgent, null, null);
        return places.submit(
                learnt.place(),
                () -> connections.inTurn(claim.imsi(), () -> {
                    boolean fromPool = take(learnt);
                    return Futures.undoingOnFailure(
                            store.update(claim.imsi(), claim.apn(), memory -> memory.with(renewing(memory, learnt)))
                                    .thenApply(memory ->
                                            memory.find(learnt.place()).orElse(learnt)),
                            failure -> {
                                if (fromPool) {
                                    accessPoints.release(new Access(claim.apn(), claim.address()));
                                }
                                return Futures.done();
                            });
                }));
    }

    /** An address whose context is at another gateway goes when that context does. */
    public CompletableFuture<Void> forget(AddressClaim claim, Predicate<Remembered> condition) {
        Place place = Place.of(claim.apn(), claim.address());
        return change(
                claim,
                memory -> memory.find(place)
                        .filter(condition)
                        .map(found -> found.visited() == null
                                ? memory.without(found::equals)
                                : memory.with(found.endingAt(clock.instant())))
                        .orElse(memory));
    }

    /** Tells every gateway that the UE's next activation is to get this address. */
    public CompletableFuture<Void> markPushed(Remembered remembered, Duration duration) {
        Instant until = clock.instant().plus(duration);
        return change(
                remembered.claim(), memory -> memory.changing(remembered.place(), current -> current.pushed(until)));
    }

    /** Takes in what another gateway has changed. */
    public CompletableFuture<Void> refresh(AddressClaim claim) {
        return change(claim, memory -> memory);
    }

    /** How long the claim still holds, at whichever gateway; zero if it does not. */
    public CompletableFuture<Duration> lifetimeOf(AddressClaim claim) {
        return connections
                .inTurn(claim.imsi(), () -> store.read(claim.imsi(), claim.apn()))
                .thenApply(memory -> memory.find(Place.of(claim.apn(), claim.address()))
                        .map(found -> found.lifetimeAt(clock.instant()))
                        .orElse(Duration.ZERO));
    }

    private CompletableFuture<Void> change(AddressClaim claim, UnaryOperator<UeMemory> change) {
        return connections
                .inTurn(claim.imsi(), () -> store.update(claim.imsi(), claim.apn(), change))
                .thenAccept(memory -> {});
    }

    /** The address keeps the gateway that its packets reach, and its context. */
    private static Remembered renewing(UeMemory memory, Remembered learnt) {
        return memory.find(learnt.place())
                .map(old -> new Remembered(
                        old.claim(),
                        learnt.source(),
                        learnt.sgsn(),
                        learnt.until(),
                        old.home(),
                        learnt.homeAgent(),
                        old.pushedUntil(),
                        old.visited()))
                .orElse(learnt);
    }

    /** @return whether it has been taken out of a pool */
    private boolean take(Remembered learnt) {
        AddressClaim claim = learnt.claim();
        Optional<Imsi> holder = store.holderOf(claim.apn(), claim.address());
        Addresses addresses = accessPoints.get(claim.apn()).addresses();
        boolean fromPool = holder.isEmpty() && addresses.isPooled(claim.address());
        if (holder.filter(imsi -> !imsi.equals(claim.imsi())).isPresent()
                || (fromPool && !addresses.reserve(claim.address()))) {
            throw new AddressTakenException(claim);
        }
        return fromPool;
    }
}
