package org.imstier.gateway.storage;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;

/** One table of records, by their keys. */
public interface Records<T> {
    /** Reads the whole table. It blocks, and so is only for the start. */
    Map<String, T> loadAll();

    /** Overwrites whatever is there, so it is only for a table that has one writer. */
    CompletableFuture<Void> put(String key, T value);

    CompletableFuture<Void> remove(String key);

    /**
     * Compare-and-set. Empty stands for no record.
     *
     * @param change is called again if another gateway has written meanwhile
     * @return the record as it is now stored
     */
    CompletableFuture<Optional<T>> update(String key, UnaryOperator<Optional<T>> change);
}
