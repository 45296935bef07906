package org.imstier.gateway.memory;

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
import org.imstier.gateway.apn.Access;
import org.imstier.gateway.apn.AccessPoints;
import org.imstier.gateway.context.Connections;
import org.imstier.gateway.context.PdnConnection;
import org.imstier.gateway.context.Place;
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
public final class MemoryStore {
    private static final int ATTEMPTS = 5;

    private final Remembered.Home self;
    private final Table<UeMemory> table;
    private final Connections connections;
    private final AccessPoints accessPoints;
    private final Map<String, List<Remembered>> ownByUe = new ConcurrentHashMap<>();
    private final Map<Place, Remembered> ownByPlace = new ConcurrentHashMap<>();
    private final Map<TunnelEnd, AddressClaim> ownByVisit = new ConcurrentHashMap<>();
    private final List<Listener> listeners = new CopyOnWriteArrayList<>();

    /** Hears, in the UE's turn, of each change to an address that this gateway remembers. */
    public interface Listener {
        void onChange(@Nullable Remembered before, @Nullable Remembered after);
    }

    public MemoryStore(Remembered.Home self, Redis redis, Connections connections, AccessPoints accessPoints) {
        this.self = self;
        this.table = new Table<>(redis, "addresses", UeMemory.class, memory -> Optional.empty());
        this.connections = connections;
        this.accessPoints = accessPoints;
        listeners.add((before, after) -> {
            Optional.ofNullable(before).map(Remembered::visited).ifPresent(ownByVisit::remove);
            if (after != null && after.visited() != null) {
                ownByVisit.put(after.visited(), after.claim());
            }
        });
    }

    public void recover() {
        table.readAll().join().forEach(row -> row.value().ifPresent(memory -> follow(row.key(), memory)));
    }

    public void listen(Listener listener) {
        listeners.add(listener);
    }

    /** One of this gateway's own, which may have run out a moment ago. It reads only memory. */
    public Optional<Remembered> at(Place place) {
        return Optional.ofNullable(ownByPlace.get(place));
    }

    /** The UE that has an address in a context here, or that it is kept for. */
    Optional<Imsi> holderOf(Apn apn, IpAddress address) {
        return connections
                .byAddress(apn, address)
                .map(PdnConnection::imsi)
                .or(() -> at(Place.of(apn, address)).map(kept -> kept.claim().imsi()));
    }

    Optional<AddressClaim> visiting(TunnelEnd gateway) {
        return Optional.ofNullable(ownByVisit.get(gateway));
    }

    Collection<Remembered> own() {
        return Collections.unmodifiableCollection(ownByPlace.values());
    }

    Remembered.Home self() {
        return self;
    }

    boolean isOwn(Remembered remembered) {
        return remembered.home().identity().equals(self.identity());
    }

    CompletableFuture<UeMemory> read(Imsi imsi, Apn apn) {
        return update(imsi, apn, memory -> memory);
    }

    /** @param change is called again if another gateway has written meanwhile */
    CompletableFuture<UeMemory> update(Imsi imsi, Apn apn, UnaryOperator<UeMemory> change) {
        String key = imsi + "/" + apn;
        return write(key, change, ATTEMPTS).thenApply(memory -> {
            follow(key, memory);
            return memory;
        });
    }

    private CompletableFuture<UeMemory> write(String key, UnaryOperator<UeMemory> change, int attempts) {
        return table.read(key)
                .thenCompose(row -> {
                    UeMemory before = row.value().orElse(UeMemory.NONE);
                    UeMemory after = change.apply(before);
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

    private void follow(String key, UeMemory stored) {
        UeMemory own = stored.without(remembered -> !isOwn(remembered));
        List<Remembered> earlier = own.addresses().isEmpty() ? ownByUe.remove(key) : ownByUe.put(key, own.addresses());
        for (Remembered gone : Lists.without(
                requireNonNullElse(earlier, List.of()),
                old -> own.find(old.place()).isPresent())) {
            ownByPlace.remove(gone.place());
            if (connections.byAddress(gone.claim().apn(), gone.address()).isEmpty()) {
                accessPoints.release(new Access(gone.claim().apn(), gone.address()));
            }
            listeners.forEach(listener -> listener.onChange(gone, null));
        }
        for (Remembered current : own.addresses()) {
            Remembered before = ownByPlace.put(current.place(), current);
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
