package org.imstier.gateway.memory;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.data.Lists;
import org.imstier.common.id.Imsi;
import org.imstier.common.monitor.Logs;
import org.imstier.common.net.IpAddress;
import org.imstier.gateway.apn.Access;
import org.imstier.gateway.apn.AccessPoint;
import org.imstier.gateway.apn.AccessPoints;
import org.imstier.gateway.context.Connections;
import org.imstier.gateway.context.PdnConnection;
import org.imstier.gateway.context.Place;
import org.imstier.gtp.codec.Cause;
import org.imstier.gtp.codec.GtpException;
import org.imstier.gtp.codec.Teid;
import org.imstier.gtp.element.EndUserAddress;
import org.imstier.gtp.extension.AddressClaim;
import org.imstier.gtp.extension.Extension;
import org.imstier.gtp.path.ControlEndpoint;
import org.imstier.gtp.tunnel.CreateRequest;
import org.imstier.gtp.tunnel.TunnelEnd;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gives a UE its addresses, the remembered ones first, and takes them back. Its methods run in the UE's turn. */
public final class Allocations {
    private static final Logger log = LoggerFactory.getLogger(Allocations.class);

    private final MemoryStore store;
    private final Connections connections;
    private final AccessPoints accessPoints;
    private final ControlEndpoint endpoint;
    private final Clock clock;

    /**
     * @param remembered all that were kept for the UE, whether it has got them or not
     * @param pushed whether it has got one that a PDU Notification was for
     */
    public record Allocation(Access access, Cause cause, List<IpAddress> remembered, boolean pushed) {}

    public Allocations(
            MemoryStore store,
            Connections connections,
            AccessPoints accessPoints,
            ControlEndpoint endpoint,
            Clock clock) {
        this.store = store;
        this.connections = connections;
        this.accessPoints = accessPoints;
        this.endpoint = endpoint;
        this.clock = clock;
    }

    /** @param teid the new connection's, to which another gateway forwards the packets of an address of its own */
    public CompletableFuture<Allocation> allocate(AccessPoint accessPoint, CreateRequest.Primary request, Teid teid) {
        return store.read(request.imsi(), request.apn()).thenCompose(memory -> {
            Instant now = clock.instant();
            List<Remembered> valid = Lists.without(memory.addresses(), old -> !old.isValidAt(now));
            List<Remembered> usable = valid.stream()
                    .filter(kept ->
                            connections.byAddress(request.apn(), kept.address()).isEmpty() && fits(kept, request, now))
                    .sorted(Comparator.comparing(kept -> !kept.isPushedAt(now)))
                    .toList();
            return accessPoint
                    .addresses()
                    .allocate(request, usable.stream().map(Remembered::address).toList())
                    .thenCompose(grant -> {
                        checkLease(grant.access(), request.imsi());
                        List<Remembered> used = Lists.without(
                                usable,
                                kept -> grant.access().find(kept.address()).isEmpty());
                        return Futures.undoingOnFailure(claim(used, teid), failure -> {
                                    free(grant.access());
                                    return Futures.done();
                                })
                                .thenApply(claimed -> new Allocation(
                                        grant.access(),
                                        grant.cause(),
                                        valid.stream().map(Remembered::address).toList(),
                                        used.stream().anyMatch(kept -> kept.isPushedAt(now))));
                    });
        });
    }

    /** The SGSN has the context by now, so the gateways whose addresses it has can send their packets. */
    public CompletableFuture<Void> confirm(PdnConnection connection) {
        return update(connection, (memory, place) -> memory.changing(place, kept -> kept.pushed(null)));
    }

    /**
     * Notes that a connection is ending. It comes before the connection is removed, so that no packet finds neither.
     *
     * @param retain whether the UE has had the addresses, and so can be woken at them
     */
    public CompletableFuture<Void> remember(PdnConnection connection, boolean retain) {
        Access access = connection.access();
        Duration retention = accessPoints
                .find(access.apn())
                .filter(apn -> retain)
                .map(AccessPoint::retention)
                .orElse(Duration.ZERO);
        Instant until = clock.instant().plus(retention);
        IpAddress sgsn = connection.sgsn().address();
        TunnelEnd here = new TunnelEnd(store.self().address(), connection.teid());
        return update(connection, (stored, place) -> {
            UeMemory memory = retain ? stored.lastAt(sgsn, store::isOwn) : stored;
            Remembered kept = memory.find(place).orElse(null);
            if (kept != null) {
                boolean elsewhere = kept.visited() != null && !here.equals(kept.visited());
                return elsewhere ? memory : memory.with(kept.leftAt(retain ? sgsn : kept.sgsn(), until));
            }
            IpAddress address = access.find(place.address().prefix().address()).orElseThrow();
            // Only a pool can be relied on to give it to nobody else.
            boolean pooled = !retention.isZero()
                    && accessPoints.get(access.apn()).addresses().isPooled(address);
            AddressClaim claim = new AddressClaim(connection.imsi(), access.apn(), address);
            return pooled
                    ? memory.with(new Remembered(
                            claim, Remembered.Source.RELEASE, sgsn, until, store.self(), null, null, null))
                    : memory;
        });
    }

    /** Gives back those that are not remembered. */
    public void free(Access access) {
        accessPoints.release(
                access, address -> store.at(Place.of(access.apn(), address)).isPresent());
    }

    /**
     * A UE that names no address gets the one that it is being woken at, or else the one that it had here. Another
     * gateway's would take a detour, and a home address is not for it to get unasked.
     */
    private boolean fits(Remembered kept, CreateRequest.Primary request, Instant now) {
        EndUserAddress asked = request.address();
        return (kept.address().isV4() ? asked.ipv4Address() : asked.ipv6Address())
                .map(named -> Place.of(request.apn(), named).equals(kept.place()))
                .orElseGet(() -> kept.isPushedAt(now)
                        || (store.isOwn(kept) && kept.homeAgent() == null && kept.visited() == null));
    }

    /** A DHCP server does not know what is remembered. */
    private void checkLease(Access granted, Imsi imsi) {
        if (granted.lease() != null
                && (connections.byAddress(granted.apn(), granted.address()).isPresent()
                        || store.holderOf(granted.apn(), granted.address())
                                .filter(holder -> !holder.equals(imsi))
                                .isPresent())) {
            free(granted);
            throw new GtpException(
                    Cause.ALL_DYNAMIC_ADDRESSES_OCCUPIED,
                    "the DHCP server has leased " + granted.address() + ", which is another UE's");
        }
    }

    /** Stores which gateway has the context, where that is or was not the address's own. */
    private CompletableFuture<?> claim(List<Remembered> used, Teid teid) {
        List<Remembered> moving = Lists.without(used, kept -> store.isOwn(kept) && kept.visited() == null);
        if (moving.isEmpty()) {
            return Futures.done();
        }
        AddressClaim ue = moving.get(0).claim();
        return store.update(ue.imsi(), ue.apn(), memory -> {
            UeMemory claimed = memory;
            for (Remembered kept : moving) {
                claimed = claimed.with(memory.find(kept.place())
                        .orElseThrow(() ->
                                new GtpException(Cause.UNKNOWN_PDP_ADDRESS_OR_TYPE, kept.claim() + " has just run out"))
                        .visiting(
                                store.isOwn(kept)
                                        ? null
                                        : new TunnelEnd(store.self().address(), teid)));
            }
            return claimed;
        });
    }

    private CompletableFuture<Void> update(PdnConnection connection, BiFunction<UeMemory, Place, UeMemory> change) {
        List<Place> places = Place.allOf(connection.access());
        return store.update(connection.imsi(), connection.access().apn(), memory -> {
                    UeMemory changed = memory;
                    for (Place place : places) {
                        changed = change.apply(changed, place);
                    }
                    return changed;
                })
                .thenAccept(memory -> places.stream()
                        .flatMap(place -> memory.find(place).stream())
                        .filter(kept -> !store.isOwn(kept))
                        .forEach(this::tellItsHome));
    }

    /** A home that does not hear it reads the record when it starts, pushes, or gets an Error Indication. */
    private void tellItsHome(Remembered kept) {
        Futures.detach(
                endpoint.ask(
                        new Extension.MemoryChange(kept.claim()), kept.home().address()),
                failure -> Logs.about(kept.claim(), log.atWarn())
                        .log("{} has not heard of its address: {}", kept.home().identity(), Futures.describe(failure)));
    }
}
