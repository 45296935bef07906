package org.imstier.common.concurrent;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.function.Supplier;

/**
 * Runs the asynchronous tasks of one key in order, and those of different keys in parallel. A task holds its key until
 * its future completes, and holds no thread meanwhile; so a task must never wait for a later task of its own key.
 *
 * @param <K> what the order is kept for, such as a subscriber
 */
public final class Mailboxes<K> {
    private static final int MAX_PER_KEY = 256;
    private static final int MAX_IN_ALL = 20_000;

    private final Executor executor;
    private final Map<K, Queue<Runnable>> queues = new HashMap<>();
    private int size;

    public Mailboxes(Executor executor) {
        this.executor = executor;
    }

    /**
     * Queues a task. Whatever was chained to its result runs before the key's next task starts.
     *
     * @return the task's result, or an {@link OverloadedException}
     */
    public <T> CompletableFuture<T> submit(K key, Supplier<? extends CompletionStage<T>> task) {
        CompletableFuture<T> result = new CompletableFuture<>();
        Runnable turn = () -> run(key, task, result);
        boolean first;
        synchronized (this) {
            Queue<Runnable> waiting = queues.get(key);
            if (size >= MAX_IN_ALL || (waiting != null && waiting.size() >= MAX_PER_KEY)) {
                return failedFuture(new OverloadedException("too much work is waiting"));
            }
            first = waiting == null;
            queues.computeIfAbsent(key, unused -> new ArrayDeque<>()).add(turn);
            size++;
        }
        if (first) {
            executor.execute(turn);
        }
        return result;
    }

    private <T> void run(K key, Supplier<? extends CompletionStage<T>> task, CompletableFuture<T> result) {
        Futures.detach(
                Futures.attempt(task).thenAccept(value -> {
                    result.complete(value);
                    advance(key);
                }),
                failure -> {
                    result.completeExceptionally(failure);
                    advance(key);
                });
    }

    private void advance(K key) {
        Runnable next;
        synchronized (this) {
            Queue<Runnable> queue = requireNonNull(queues.get(key));
            queue.remove();
            size--;
            next = queue.peek();
            if (next == null) {
                queues.remove(key);
                return;
            }
        }
        executor.execute(next);
    }
}
