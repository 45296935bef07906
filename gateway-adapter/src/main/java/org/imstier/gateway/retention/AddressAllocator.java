package org.imstier.gateway.retention;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.id.Imsi;
import org.imstier.common.monitor.Logs;
import org.imstier.common.net.IpAddress;
import org.imstier.gateway.apn.AccessPoint;
import org.imstier.gateway.apn.AccessPoints;
import org.imstier.gateway.apn.PdpAddresses;
import org.imstier.gateway.context.ApnAddress;
import org.imstier.gateway.context.PdnConnection;
import org.imstier.gateway.context.PdnConnections;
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

/** Gives a UE its addresses, the retained ones first, and takes them back. Its methods run in the UE's mailbox. */
public record AddressAllocator(
        RetentionStore store,
        PdnConnections connections,
        AccessPoints accessPoints,
        ControlEndpoint endpoint,
        Clock clock) {
    private static final Logger log = LoggerFactory.getLogger(AddressAllocator.class);

    /**
     * @param retained all that were kept for the UE, whether it has got them or not
     * @param pushed whether it has got one that a PDU Notification was for
     */
    public record Allocation(PdpAddresses access, Cause cause, List<IpAddress> retained, boolean pushed) {}

    /** @param teid the new connection's, to which another gateway forwards the packets of an address of its own */
    public CompletableFuture<Allocation> allocate(AccessPoint accessPoint, CreateRequest.Primary request, Teid teid) {
        return store.read(request.imsi(), request.apn()).thenCompose(record -> {
            Instant now = clock.instant();
            List<RetainedAddress> valid =
                    record.only(kept -> kept.isValidAt(now)).addresses();
            List<RetainedAddress> usable = valid.stream()
                    .filter(kept ->
                            connections.byAddress(request.apn(), kept.address()).isEmpty())
                    .filter(kept -> fits(kept, request, now))
                    .sorted(Comparator.comparing(kept -> !kept.isPushedAt(now)))
                    .toList();
            return accessPoint
                    .addresses()
                    .allocate(request, addressesOf(usable))
                    .thenCompose(assigned -> {
                        PdpAddresses access = assigned.access();
                        checkLease(access, request.imsi());
                        List<RetainedAddress> used = usable.stream()
                                .filter(kept -> access.find(kept.address()).isPresent())
                                .toList();
                        boolean pushed = used.stream().anyMatch(kept -> kept.isPushedAt(now));
                        return Futures.onFailure(claim(used, teid), failure -> free(access))
                                .thenApply(claimed ->
                                        new Allocation(access, assigned.cause(), addressesOf(valid), pushed));
                    });
        });
    }

    /** Ends the push of an accepted connection, and tells each address's home gateway to forward its packets. */
    public CompletableFuture<Void> confirm(PdnConnection connection) {
        return update(connection, (record, apnAddress) -> record.changing(apnAddress, kept -> kept.pushed(null)));
    }

    /**
     * Retains the addresses of a connection that is about to be removed, so that a packet always finds one or the
     * other.
     *
     * @param wasInUse whether the UE has had the addresses, and so can be woken at them
     */
    public CompletableFuture<Void> onRelease(PdnConnection connection, boolean wasInUse) {
        PdpAddresses access = connection.access();
        Duration retention = accessPoints
                .find(access.apn())
                .filter(apn -> wasInUse)
                .map(AccessPoint::retention)
                .orElse(Duration.ZERO);
        Instant until = clock.instant().plus(retention);
        IpAddress sgsn = connection.sgsn().address();
        TunnelEnd here = new TunnelEnd(store.self().address(), connection.teid());
        return update(connection, (stored, apnAddress) -> {
            RetentionRecord record = wasInUse ? stored.lastAt(sgsn, store::isOwn) : stored;
            RetainedAddress kept = record.find(apnAddress).orElse(null);
            if (kept != null) {
                boolean elsewhere = kept.visited() != null && !here.equals(kept.visited());
                return elsewhere ? record : record.with(kept.leftAt(wasInUse ? sgsn : kept.sgsn(), until));
            }
            IpAddress address =
                    access.find(apnAddress.address().prefix().address()).orElseThrow();
            // Only a pool can be relied on to give it to nobody else.
            boolean pooled = !retention.isZero()
                    && accessPoints.get(access.apn()).addresses().isPooled(address);
            AddressClaim claim = new AddressClaim(connection.imsi(), access.apn(), address);
            return pooled
                    ? record.with(new RetainedAddress(
                            claim, RetainedAddress.Source.RELEASE, sgsn, until, store.self(), null, null, null))
                    : record;
        });
    }

    /** Returns to their pools the addresses that are not retained. */
    public void free(PdpAddresses access) {
        accessPoints.release(
                access,
                address -> store.at(ApnAddress.of(access.apn(), address)).isPresent());
    }

    /**
     * Whether a request may get a retained address. A UE that names none gets the one that it is being woken at, or
     * else the one that it had here: not another gateway's, and not a Mobile IP home address.
     */
    private boolean fits(RetainedAddress kept, CreateRequest.Primary request, Instant now) {
        EndUserAddress asked = request.address();
        return (kept.address().isV4() ? asked.ipv4Address() : asked.ipv6Address())
                .map(named -> ApnAddress.of(request.apn(), named).equals(kept.apnAddress()))
                .orElseGet(() -> kept.isPushedAt(now)
                        || (store.isOwn(kept) && kept.homeAgent() == null && kept.visited() == null));
    }

    /** Refuses a lease of an address that is in use or retained for another UE, which DHCP cannot know. */
    private void checkLease(PdpAddresses granted, Imsi imsi) {
        if (granted.lease() == null) {
            return;
        }
        boolean retainedForAnother = store.at(ApnAddress.of(granted.apn(), granted.address()))
                .filter(kept -> !kept.claim().imsi().equals(imsi))
                .isPresent();
        if (retainedForAnother
                || connections.byAddress(granted.apn(), granted.address()).isPresent()) {
            free(granted);
            throw new GtpException(
                    Cause.ALL_DYNAMIC_ADDRESSES_OCCUPIED,
                    "the DHCP server has leased " + granted.address() + ", which is another UE's");
        }
    }

    /** Records this gateway as the one with the context, for each address that is away from its home gateway. */
    private CompletableFuture<?> claim(List<RetainedAddress> used, Teid teid) {
        List<RetainedAddress> moving = used.stream()
                .filter(kept -> !store.isOwn(kept) || kept.visited() != null)
                .toList();
        if (moving.isEmpty()) {
            return Futures.done();
        }
        AddressClaim ue = moving.get(0).claim();
        return store.update(ue.imsi(), ue.apn(), record -> {
            RetentionRecord claimed = record;
            for (RetainedAddress kept : moving) {
                claimed = claimed.with(record.find(kept.apnAddress())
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

    private CompletableFuture<Void> update(
            PdnConnection connection, BiFunction<RetentionRecord, ApnAddress, RetentionRecord> change) {
        List<ApnAddress> apnAddresses = ApnAddress.allOf(connection.access());
        return store.update(connection.imsi(), connection.access().apn(), record -> {
                    RetentionRecord changed = record;
                    for (ApnAddress apnAddress : apnAddresses) {
                        changed = change.apply(changed, apnAddress);
                    }
                    return changed;
                })
                .thenAccept(record -> apnAddresses.stream()
                        .flatMap(apnAddress -> record.find(apnAddress).stream())
                        .filter(kept -> !store.isOwn(kept))
                        .forEach(this::notifyHomeGateway));
    }

    /** If this is lost, the home gateway reads the record when it starts, pushes, or gets an Error Indication. */
    private void notifyHomeGateway(RetainedAddress kept) {
        Futures.detach(
                endpoint.ask(
                        new Extension.MemoryChange(kept.claim()), kept.home().address()),
                failure -> Logs.about(kept.claim(), log.atWarn())
                        .log("{} has not heard of its address: {}", kept.home().identity(), Futures.describe(failure)));
    }

    private static List<IpAddress> addressesOf(List<RetainedAddress> retained) {
        return retained.stream().map(RetainedAddress::address).toList();
    }
}
