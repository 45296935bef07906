package org.imstier.common.concurrent;

import static java.util.concurrent.CompletableFuture.failedFuture;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.BiFunction;

/**
 * Hands each key's items to a handler in order, all that are waiting at a time. A cost that is paid per batch, such as
 * a write, is so shared by more items the busier the key is, and a backlog shrinks faster the longer it has grown.
 */
public final class Batches<K, T> {
    private static final int MAX_BATCH = 1_000;

    private final Mailboxes<K> mailboxes;
    private final BiFunction<K, List<T>, CompletableFuture<Void>> handler;
    private final Map<K, Batch<T>> open = new HashMap<>();

    private record Batch<T>(List<T> items, CompletableFuture<Void> handled) {}

    public Batches(Executor executor, BiFunction<K, List<T>, CompletableFuture<Void>> handler) {
        this.mailboxes = new Mailboxes<>(executor);
        this.handler = handler;
    }

    /** @return the outcome of the batch that the item joined, or an {@link OverloadedException} */
    public CompletableFuture<Void> add(K key, T item) {
        Batch<T> batch;
        boolean first;
        synchronized (this) {
            batch = open.computeIfAbsent(key, unused -> new Batch<>(new ArrayList<>(), new CompletableFuture<>()));
            if (batch.items().size() >= MAX_BATCH) {
                return failedFuture(new OverloadedException("too much work is waiting"));
            }
            first = batch.items().isEmpty();
            batch.items().add(item);
        }
        if (first) {
            Futures.detach(
                    mailboxes
                            .submit(key, () -> handler.apply(key, close(key, batch)))
                            .thenAccept(batch.handled()::complete),
                    failure -> {
                        close(key, batch);
                        batch.handled().completeExceptionally(failure);
                    });
        }
        return batch.handled();
    }

    @CanIgnoreReturnValue
    private synchronized List<T> close(K key, Batch<T> batch) {
        open.remove(key, batch);
        return batch.items();
    }
}
