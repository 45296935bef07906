package org.imstier.gateway.retention;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.UnaryOperator;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.data.Lists;
import org.imstier.common.id.Apn;
import org.imstier.common.id.Imsi;
import org.imstier.common.net.IpAddress;
import org.imstier.gateway.apn.AccessPoints;
import org.imstier.gateway.apn.PdpAddresses;
import org.imstier.gateway.context.ApnAddress;
import org.imstier.gateway.context.PdnConnection;
import org.imstier.gateway.context.PdnConnections;
import org.imstier.gtp.extension.AddressClaim;
import org.imstier.gtp.tunnel.TunnelEnd;
import org.imstier.store.redis.Redis;
import org.imstier.store.table.ConflictException;
import org.imstier.store.table.Table;
import org.jspecify.annotations.Nullable;

/**
 * The remembered addresses of all gateways in Redis, and this gateway's own in memory. An address stays out of its pool
 * while it is remembered or has a context. Whatever reads or changes a UE's record runs in the UE's turn.
 */
public final class RetentionStore {
    private static final int ATTEMPTS = 5;

    private final RetainedAddress.Home self;
    private final Table<RetentionRecord> table;
    private final PdnConnections connections;
    private final AccessPoints accessPoints;
    private final Map<String, List<RetainedAddress>> ownByUe = new ConcurrentHashMap<>();
    private final Map<ApnAddress, RetainedAddress> ownByAddress = new ConcurrentHashMap<>();
    private final Map<TunnelEnd, AddressClaim> ownByVisit = new ConcurrentHashMap<>();
    private final List<Listener> listeners = new CopyOnWriteArrayList<>();

    /** Hears, in the UE's turn, of each change to an address that this gateway remembers. */
    public interface Listener {
        void onChange(@Nullable RetainedAddress before, @Nullable RetainedAddress after);
    }

    public RetentionStore(
            RetainedAddress.Home self, Redis redis, PdnConnections connections, AccessPoints accessPoints) {
        this.self = self;
        this.table = new Table<>(redis, "addresses", RetentionRecord.class, record -> Optional.empty());
        this.connections = connections;
        this.accessPoints = accessPoints;
        listeners.add((before, after) -> {
            Optional.ofNullable(before).map(RetainedAddress::visited).ifPresent(ownByVisit::remove);
            if (after != null && after.visited() != null) {
                ownByVisit.put(after.visited(), after.claim());
            }
        });
    }

    public void recover() {
        table.readAll().join().forEach(row -> row.value().ifPresent(record -> follow(row.key(), record)));
    }

    public void listen(Listener listener) {
        listeners.add(listener);
    }

    /** One of this gateway's own, which may have run out a moment ago. It reads only memory. */
    public Optional<RetainedAddress> at(ApnAddress apnAddress) {
        return Optional.ofNullable(ownByAddress.get(apnAddress));
    }

    /** The UE that has an address in a context here, or that it is kept for. */
    Optional<Imsi> holderOf(Apn apn, IpAddress address) {
        return connections
                .byAddress(apn, address)
                .map(PdnConnection::imsi)
                .or(() ->
                        at(ApnAddress.of(apn, address)).map(kept -> kept.claim().imsi()));
    }

    Optional<AddressClaim> visiting(TunnelEnd gateway) {
        return Optional.ofNullable(ownByVisit.get(gateway));
    }

    Collection<RetainedAddress> own() {
        return Collections.unmodifiableCollection(ownByAddress.values());
    }

    RetainedAddress.Home self() {
        return self;
    }

    boolean isOwn(RetainedAddress retained) {
        return retained.home().identity().equals(self.identity());
    }

    CompletableFuture<RetentionRecord> read(Imsi imsi, Apn apn) {
        return update(imsi, apn, record -> record);
    }

    /** @param change is called again if another gateway has written meanwhile */
    CompletableFuture<RetentionRecord> update(Imsi imsi, Apn apn, UnaryOperator<RetentionRecord> change) {
        String key = imsi + "/" + apn;
        return write(key, change, ATTEMPTS).thenApply(record -> {
            follow(key, record);
            return record;
        });
    }

    private CompletableFuture<RetentionRecord> write(String key, UnaryOperator<RetentionRecord> change, int attempts) {
        return table.read(key)
                .thenCompose(row -> {
                    RetentionRecord before = row.value().orElse(RetentionRecord.NONE);
                    RetentionRecord after = change.apply(before);
                    if (after.equals(before)) {
                        return completedFuture(after);
                    }
                    return (after.addresses().isEmpty() ? table.delete(row) : table.write(row, after))
                            .thenApply(written -> after);
                })
                .exceptionallyCompose(failure -> attempts > 1 && Futures.cause(failure) instanceof ConflictException
                        ? write(key, change, attempts - 1)
                        : failedFuture(failure));
    }

    private void follow(String key, RetentionRecord stored) {
        RetentionRecord own = stored.without(retained -> !isOwn(retained));
        List<RetainedAddress> earlier =
                own.addresses().isEmpty() ? ownByUe.remove(key) : ownByUe.put(key, own.addresses());
        for (RetainedAddress gone : Lists.without(
                requireNonNullElse(earlier, List.of()),
                old -> own.find(old.apnAddress()).isPresent())) {
            ownByAddress.remove(gone.apnAddress());
            if (connections.byAddress(gone.claim().apn(), gone.address()).isEmpty()) {
                accessPoints.release(new PdpAddresses(gone.claim().apn(), gone.address()));
            }
            listeners.forEach(listener -> listener.onChange(gone, null));
        }
        for (RetainedAddress current : own.addresses()) {
            RetainedAddress before = ownByAddress.put(current.apnAddress(), current);
            if (before == null) {
                accessPoints
                        .find(current.claim().apn())
                        .ifPresent(apn -> apn.addresses().reserve(current.address()));
            }
            if (!current.equals(before)) {
                listeners.forEach(listener -> listener.onChange(before, current));
            }
        }
    }
}
