package org.imstier.gateway.retention;

import static java.util.Objects.requireNonNullElse;

import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.UnaryOperator;
import org.imstier.common.id.Apn;
import org.imstier.common.id.Imsi;
import org.imstier.gateway.apn.AccessPoints;
import org.imstier.gateway.apn.PdpAddresses;
import org.imstier.gateway.context.ApnAddress;
import org.imstier.gateway.context.PdnConnections;
import org.imstier.gateway.storage.Records;
import org.imstier.gateway.storage.Storage;
import org.imstier.gtp.extension.AddressClaim;
import org.imstier.gtp.tunnel.TunnelEnd;
import org.jspecify.annotations.Nullable;

/**
 * The retained addresses of all gateways in Redis, and this gateway's own in memory. An address stays out of its pool
 * while it is retained or has a context. Whatever reads or changes a UE's record runs in the UE's mailbox.
 */
public final class RetentionStore {

    private final RetainedAddress.Home self;
    private final Records<RetentionRecord> table;
    private final PdnConnections connections;
    private final AccessPoints accessPoints;
    private final Map<String, List<RetainedAddress>> ownByUe = new ConcurrentHashMap<>();
    private final Map<ApnAddress, RetainedAddress> ownByAddress = new ConcurrentHashMap<>();
    private final Map<TunnelEnd, AddressClaim> ownByVisit = new ConcurrentHashMap<>();
    private final List<Listener> listeners = new CopyOnWriteArrayList<>();

    /** Is called in the UE's mailbox for each change to an address that this gateway retains. */
    public interface Listener {
        void onChange(@Nullable RetainedAddress before, @Nullable RetainedAddress after);
    }

    public RetentionStore(
            RetainedAddress.Home self, Storage storage, PdnConnections connections, AccessPoints accessPoints) {
        this.self = self;
        this.table = storage.table("addresses", RetentionRecord.class);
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
        table.loadAll().forEach(this::index);
    }

    public void listen(Listener listener) {
        listeners.add(listener);
    }

    /** An address that this gateway retains, which may have just expired. It is read from memory. */
    public Optional<RetainedAddress> at(ApnAddress apnAddress) {
        return Optional.ofNullable(ownByAddress.get(apnAddress));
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
        return table.update(
                        key,
                        stored -> Optional.of(change.apply(stored.orElse(RetentionRecord.NONE)))
                                .filter(record -> !record.addresses().isEmpty()))
                .thenApply(stored -> {
                    RetentionRecord record = stored.orElse(RetentionRecord.NONE);
                    index(key, record);
                    return record;
                });
    }

    private void index(String key, RetentionRecord stored) {
        RetentionRecord own = stored.only(this::isOwn);
        List<RetainedAddress> earlier =
                own.addresses().isEmpty() ? ownByUe.remove(key) : ownByUe.put(key, own.addresses());
        for (RetainedAddress gone : requireNonNullElse(earlier, List.<RetainedAddress>of())) {
            if (own.find(gone.apnAddress()).isPresent()) {
                continue;
            }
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
