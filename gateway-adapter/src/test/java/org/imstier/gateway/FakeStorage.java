package org.imstier.gateway;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import com.google.common.collect.Maps;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.UnavailableException;
import org.imstier.gateway.storage.Records;
import org.imstier.gateway.storage.Storage;

/** Tables in maps, which a test can make fail as an absent Redis does. */
public final class FakeStorage implements Storage {
    private final Map<String, Map<String, Object>> tables = new HashMap<>();
    private boolean away;

    public void setAway(boolean away) {
        this.away = away;
    }

    @Override
    public <T> Records<T> table(String name, Class<T> type) {
        Map<String, Object> records = tables.computeIfAbsent(name, unused -> new HashMap<>());
        return new Records<>() {
            @Override
            public Map<String, T> loadAll() {
                return Map.copyOf(Maps.transformValues(records, type::cast));
            }

            @Override
            public CompletableFuture<Void> put(String key, T value) {
                return update(key, old -> Optional.of(value)).thenAccept(stored -> {});
            }

            @Override
            public CompletableFuture<Void> remove(String key) {
                return update(key, old -> Optional.empty()).thenAccept(stored -> {});
            }

            @Override
            public CompletableFuture<Optional<T>> update(String key, UnaryOperator<Optional<T>> change) {
                if (away) {
                    return failedFuture(new UnavailableException("Redis is away"));
                }
                return Futures.attempt(() -> {
                    Optional<T> changed = change.apply(Optional.ofNullable(type.cast(records.get(key))));
                    records.compute(key, (same, old) -> changed.orElse(null));
                    return completedFuture(changed);
                });
            }
        };
    }
}
