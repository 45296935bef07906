package org.imstier.gateway.storage;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.imstier.common.concurrent.Futures;
import org.imstier.store.table.ConflictException;
import org.imstier.store.table.Row;
import org.imstier.store.table.Table;

/** Records in a Redis table. */
record RedisRecords<T>(Table<T> table) implements Records<T> {
    private static final int ATTEMPTS = 5;

    @Override
    public Map<String, T> loadAll() {
        return table.readAll().join().stream()
                .collect(Collectors.toMap(Row::key, row -> row.value().orElseThrow()));
    }

    @Override
    public CompletableFuture<Void> put(String key, T value) {
        return table.overwrite(key, value);
    }

    @Override
    public CompletableFuture<Void> remove(String key) {
        return table.erase(key);
    }

    @Override
    public CompletableFuture<Optional<T>> update(String key, UnaryOperator<Optional<T>> change) {
        return update(key, change, ATTEMPTS);
    }

    private CompletableFuture<Optional<T>> update(String key, UnaryOperator<Optional<T>> change, int attempts) {
        return table.read(key)
                .thenCompose(row -> write(row, change.apply(row.value())))
                .thenApply(Row::value)
                .exceptionallyCompose(failure -> attempts > 1 && Futures.cause(failure) instanceof ConflictException
                        ? update(key, change, attempts - 1)
                        : failedFuture(failure));
    }

    private CompletableFuture<Row<T>> write(Row<T> row, Optional<T> value) {
        if (value.equals(row.value())) {
            return completedFuture(row);
        }
        return value.isEmpty() ? table.delete(row) : table.write(row, value.get());
    }
}
