package org.imstier.store.redis;

import static com.google.common.collect.Lists.partition;
import static com.google.common.collect.Lists.transform;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import com.google.common.collect.Iterables;
import io.lettuce.core.cluster.SlotHash;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.stream.Collectors;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.UnavailableException;
import org.jspecify.annotations.Nullable;

/**
 * Sends the operations of one turn of the event loop in one script call, so that they share its round trip and its
 * set-up. On a cluster it takes one call for each slot.
 */
final class OperationQueue {
    /** Bounds a call, since Redis serves no other client while a script runs. */
    private static final int MAX_SEQUENCES = 64;

    private final Executor loop;
    private final boolean isCluster;
    private final Sender sender;
    private List<Waiting> waiting = new ArrayList<>();

    // These are confined to the loop. The script has every module that has been used so far.
    private final List<Script> modules = new ArrayList<>();
    private Script script = Script.runnerOf(modules);

    /** Makes a script call. */
    interface Sender {
        /** @param durableKey if set, the result waits until the replicas of this key's primary have the writes */
        CompletableFuture<byte[]> send(ScriptCall call, Script script, @Nullable String durableKey);
    }

    private record Waiting(List<Operation> sequence, boolean durable, CompletableFuture<Reply> reply) {
        String firstKey() {
            return sequence.get(0).keys().get(0);
        }
    }

    OperationQueue(Executor loop, boolean isCluster, Sender sender) {
        this.loop = loop;
        this.isCluster = isCluster;
        this.sender = sender;
    }

    CompletableFuture<Reply> add(List<Operation> sequence, boolean durable) {
        return isCluster ? oneByOne(sequence, 0, durable) : enqueue(sequence, durable);
    }

    /** One script cannot touch two slots of a cluster. */
    private CompletableFuture<Reply> oneByOne(List<Operation> sequence, int next, boolean durable) {
        if (next == sequence.size()) {
            return completedFuture(new Reply(next, List.of()));
        }
        return enqueue(List.of(sequence.get(next)), durable)
                .thenCompose(reply -> reply.values().isEmpty()
                        ? oneByOne(sequence, next + 1, durable)
                        : completedFuture(new Reply(next, reply.values())));
    }

    private synchronized CompletableFuture<Reply> enqueue(List<Operation> sequence, boolean durable) {
        if (waiting.isEmpty()) {
            try {
                loop.execute(this::flush);
            } catch (RejectedExecutionException stopped) {
                return failedFuture(new UnavailableException("Redis: the connection is closed", stopped));
            }
        }
        CompletableFuture<Reply> reply = new CompletableFuture<>();
        waiting.add(new Waiting(sequence, durable, reply));
        return reply;
    }

    private synchronized List<Waiting> take() {
        List<Waiting> taken = waiting;
        waiting = new ArrayList<>();
        return taken;
    }

    private void flush() {
        List<Waiting> all = take();
        Collection<List<Waiting>> bySlot = isCluster
                ? all.stream()
                        .collect(Collectors.groupingBy(one -> SlotHash.getSlot(one.firstKey())))
                        .values()
                : List.of(all);
        for (List<Waiting> ofOneSlot : bySlot) {
            partition(ofOneSlot, MAX_SEQUENCES).forEach(this::send);
        }
    }

    private void send(List<Waiting> batch) {
        List<CompletableFuture<Reply>> replies = transform(batch, Waiting::reply);
        Futures.detach(
                Futures.attempt(() -> {
                            ScriptCall call = new ScriptCall(transform(batch, Waiting::sequence), this::numberOf);
                            boolean durable = Iterables.any(batch, Waiting::durable);
                            return sender.send(
                                    call, script, durable ? batch.get(0).firstKey() : null);
                        })
                        .thenAccept(packed -> ScriptCall.complete(replies, packed)),
                failure -> replies.forEach(reply -> reply.completeExceptionally(failure)));
    }

    private int numberOf(Script module) {
        for (int i = 0; i < modules.size(); i++) {
            if (modules.get(i).sha1().equals(module.sha1())) {
                return i + 1;
            }
        }
        modules.add(module);
        script = Script.runnerOf(modules);
        return modules.size();
    }
}
