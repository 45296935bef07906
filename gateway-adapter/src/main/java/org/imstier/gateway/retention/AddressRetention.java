package org.imstier.gateway.retention;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Mailboxes;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.id.Imsi;
import org.imstier.common.net.IpAddress;
import org.imstier.gateway.apn.AccessPoints;
import org.imstier.gateway.apn.AddressSources;
import org.imstier.gateway.apn.PdpAddresses;
import org.imstier.gateway.context.ApnAddress;
import org.imstier.gateway.context.PdnConnection;
import org.imstier.gateway.context.PdnConnections;
import org.imstier.gtp.extension.AddressClaim;
import org.imstier.gtp.tunnel.TunnelEnd;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Retains addresses for REST and Mobile IP, looks them up, and expires them. Changes run in the UE's mailbox. */
public final class AddressRetention {
    private static final Logger log = LoggerFactory.getLogger(AddressRetention.class);
    private static final Duration SWEEP_PAUSE = Duration.ofSeconds(1);
    private static final int MAX_PER_SWEEP = 2_000;

    private final RetentionStore store;
    private final PdnConnections connections;
    private final AccessPoints accessPoints;
    private final Scheduler scheduler;
    private final Clock clock;
    private final Map<TunnelEnd, Instant> unknownSince = new ConcurrentHashMap<>();

    /** Keeps two UEs from being given one address that no pool guards. */
    private final Mailboxes<ApnAddress> apnAddresses;

    public AddressRetention(
            RetentionStore store,
            PdnConnections connections,
            AccessPoints accessPoints,
            Scheduler scheduler,
            Clock clock) {
        this.store = store;
        this.connections = connections;
        this.accessPoints = accessPoints;
        this.apnAddresses = new Mailboxes<>(scheduler);
        this.scheduler = scheduler;
        this.clock = clock;
    }

    public void listen(RetentionStore.Listener listener) {
        store.listen(listener);
    }

    public void start() {
        scheduler.every(SWEEP_PAUSE, () -> {
            unknownSince.keySet().removeIf(gateway -> store.visiting(gateway).isEmpty());
            Instant now = clock.instant();
            store.own().stream()
                    .filter(retained -> !retained.isValidAt(now))
                    .limit(MAX_PER_SWEEP)
                    .forEach(expired -> Futures.detach(
                            forget(expired.claim(), current -> !current.isValidAt(now)),
                            failure ->
                                    log.debug("{} was not forgotten: {}", expired.claim(), Futures.describe(failure))));
        });
    }

    /** An address that this gateway retains and that has not expired. It is read from memory. */
    public Optional<RetainedAddress> at(ApnAddress apnAddress) {
        Optional<RetainedAddress> kept = store.at(apnAddress);
        return kept.isPresent() && kept.get().isValidAt(clock.instant()) ? kept : Optional.empty();
    }

    /**
     * Handles an Error Indication from a gateway that packets are forwarded to. That gateway may have died during the
     * activation, or still be at it, so forwarding ends only on a further indication after {@code longestActivation}.
     */
    public CompletableFuture<Void> onErrorIndication(TunnelEnd gateway, Duration longestActivation) {
        AddressClaim claim = store.visiting(gateway).orElse(null);
        if (claim == null) {
            return Futures.done();
        }
        Instant now = clock.instant();
        boolean isDead =
                now.isAfter(unknownSince.computeIfAbsent(gateway, first -> now).plus(longestActivation));
        return change(
                claim,
                record -> record.changing(
                        ApnAddress.of(claim),
                        kept -> isDead && gateway.equals(kept.visited()) ? kept.visiting(null) : kept));
    }

    /** Retains an address for a UE. Fails with an {@link AddressTakenException} if it is another's. */
    public CompletableFuture<RetainedAddress> retain(
            AddressClaim claim,
            RetainedAddress.Source source,
            IpAddress sgsn,
            Duration lifetime,
            @Nullable IpAddress homeAgent) {
        RetainedAddress added = new RetainedAddress(
                claim, source, sgsn, clock.instant().plus(lifetime), store.self(), homeAgent, null, null);
        return apnAddresses.submit(added.apnAddress(), () -> connections.inMailbox(claim.imsi(), () -> add(added)));
    }

    private CompletableFuture<RetainedAddress> add(RetainedAddress added) {
        AddressClaim claim = added.claim();
        boolean fromPool = take(claim);
        CompletableFuture<RetentionRecord> stored =
                store.update(claim.imsi(), claim.apn(), record -> record.with(renewing(record, added)));
        return Futures.onFailure(stored, failure -> {
                    if (fromPool) {
                        accessPoints.release(new PdpAddresses(claim.apn(), claim.address()));
                    }
                })
                .thenApply(record -> record.find(added.apnAddress()).orElse(added));
    }

    /** Stops retaining an address. One whose context is at another gateway goes when that context does. */
    public CompletableFuture<Void> forget(AddressClaim claim, Predicate<RetainedAddress> condition) {
        ApnAddress apnAddress = ApnAddress.of(claim);
        return change(
                claim,
                record -> record.find(apnAddress)
                        .filter(condition)
                        .map(found -> found.visited() == null
                                ? record.without(found)
                                : record.with(found.endingAt(clock.instant())))
                        .orElse(record));
    }

    /** Tells every gateway that the UE's next activation is to get this address. */
    public CompletableFuture<Void> markPushed(RetainedAddress retained, Duration duration) {
        Instant until = clock.instant().plus(duration);
        return change(
                retained.claim(), record -> record.changing(retained.apnAddress(), current -> current.pushed(until)));
    }

    /** Reads the UE's record again, after another gateway has changed it. */
    public CompletableFuture<Void> refresh(AddressClaim claim) {
        return change(claim, record -> record);
    }

    /** How long the claim still holds, at whichever gateway; zero if it does not. */
    public CompletableFuture<Duration> lifetimeOf(AddressClaim claim) {
        return connections
                .inMailbox(claim.imsi(), () -> store.read(claim.imsi(), claim.apn()))
                .thenApply(record -> record.find(ApnAddress.of(claim))
                        .map(found -> found.lifetimeAt(clock.instant()))
                        .orElse(Duration.ZERO));
    }

    private CompletableFuture<Void> change(AddressClaim claim, UnaryOperator<RetentionRecord> change) {
        return connections
                .inMailbox(claim.imsi(), () -> store.update(claim.imsi(), claim.apn(), change))
                .thenAccept(record -> {});
    }

    /** The renewed address, which keeps its home gateway and the gateway that has its context. */
    private static RetainedAddress renewing(RetentionRecord record, RetainedAddress added) {
        return record.find(added.apnAddress())
                .map(old -> new RetainedAddress(
                        old.claim(),
                        added.source(),
                        added.sgsn(),
                        added.until(),
                        old.home(),
                        added.homeAgent(),
                        old.pushedUntil(),
                        old.visited()))
                .orElse(added);
    }

    /** Reserves the address for the UE, and returns whether that has taken it out of a pool. */
    private boolean take(AddressClaim claim) {
        Optional<Imsi> holder = connections
                .byAddress(claim.apn(), claim.address())
                .map(PdnConnection::imsi)
                .or(() ->
                        store.at(ApnAddress.of(claim)).map(kept -> kept.claim().imsi()));
        AddressSources addresses = accessPoints.get(claim.apn()).addresses();
        boolean fromPool = holder.isEmpty() && addresses.isPooled(claim.address());
        if (holder.filter(imsi -> !imsi.equals(claim.imsi())).isPresent()
                || (fromPool && !addresses.reserve(claim.address()))) {
            throw new AddressTakenException(claim);
        }
        return fromPool;
    }
}
