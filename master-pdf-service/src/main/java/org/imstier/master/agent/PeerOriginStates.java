package org.imstier.master.agent;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.concurrent.Futures;
import org.imstier.diameter.base.OriginState;
import org.imstier.store.pin.Holder;
import org.imstier.store.pin.PinDirectory;
import org.imstier.store.redis.Redis;
import org.imstier.store.table.ConflictException;
import org.imstier.store.table.Table;

/** The last Origin-State-Id that any master has heard from each peer. */
public final class PeerOriginStates {
    private final Table<Stored> states;
    private final PinDirectory pins;

    record Stored(long originStateId) {}

    PeerOriginStates(Redis redis, PinDirectory pins) {
        this.states = new Table<>(redis, "peer-states", Stored.class, stored -> Optional.empty());
        this.pins = pins;
    }

    /**
     * Stores a peer's state by compare-and-set, and if that changed it, returns the sessions that the peer had. They
     * are listed before the write, so none of them is one that another master has let through since.
     */
    public CompletableFuture<List<Holder>> update(OriginState state) {
        Stored heard = new Stored(state.id());
        CompletableFuture<List<Holder>> none = completedFuture(List.of());
        return states.read(state.origin().host().name())
                .thenCompose(row -> row.value().equals(Optional.of(heard))
                        ? none
                        : (row.value().isEmpty() ? none : pins.sessionHolders(state.sessionPrefix()))
                                .thenCompose(lost -> states.write(row, heard).thenApply(written -> lost)))
                .exceptionallyCompose(
                        failure -> Futures.cause(failure) instanceof ConflictException ? none : failedFuture(failure));
    }
}
