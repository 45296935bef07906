package org.imstier.store.redis;

import static java.util.concurrent.CompletableFuture.failedFuture;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Function;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.UnavailableException;

/**
 * Batches the operations of one turn of the event loop into one script call, so that they share its setup cost. Each
 * operation is still atomic, and fails alone. {@link Redis#perform} does the same for all of a process's scripts
 * together.
 */
public final class SharedCalls {
    /** Bounds a batch, since Redis serves no other client while a script runs. */
    private static final int MAX_OPERATIONS = 64;

    private static final String FAILED = "-";

    private final Executor loop;
    private final Function<String[], CompletableFuture<List<String>>> script;
    private List<Operation> waiting = new ArrayList<>();

    private record Operation(String name, List<String> arguments, CompletableFuture<List<String>> reply) {}

    /** @param script calls a script that {@link #scriptOf} has made */
    public SharedCalls(Redis redis, Function<String[], CompletableFuture<List<String>>> script) {
        this.loop = redis.loop();
        this.script = script;
    }

    /**
     * Joins operations into one script. Each is a resource beside {@code owner}, written as a script of its own that
     * follows {@code shared}.
     */
    public static Script scriptOf(Class<?> owner, String shared, String... operations) {
        return Script.of(Script.text(owner, shared) + "local operations = "
                + Script.functionsOf(owner, "ARGV", operations) + Script.text(SharedCalls.class, "shared-call.lua"));
    }

    /** @return the operation's reply, or an {@link UnavailableException} */
    public synchronized CompletableFuture<List<String>> run(String operation, String... arguments) {
        if (waiting.isEmpty()) {
            try {
                loop.execute(() -> Iterables.partition(take(), MAX_OPERATIONS).forEach(this::send));
            } catch (RejectedExecutionException stopped) {
                return failedFuture(new UnavailableException("Redis: the connection is closed", stopped));
            }
        }
        CompletableFuture<List<String>> reply = new CompletableFuture<>();
        waiting.add(new Operation(operation, List.of(arguments), reply));
        return reply;
    }

    private synchronized List<Operation> take() {
        List<Operation> taken = waiting;
        waiting = new ArrayList<>();
        return taken;
    }

    private void send(List<Operation> operations) {
        List<String> arguments = new ArrayList<>();
        for (Operation operation : operations) {
            arguments.add(operation.name());
            arguments.add(Integer.toString(operation.arguments().size()));
            arguments.addAll(operation.arguments());
        }
        Futures.detach(
                script.apply(arguments.toArray(new String[0])).thenAccept(replies -> distribute(operations, replies)),
                failure -> operations.forEach(operation -> operation.reply().completeExceptionally(failure)));
    }

    private static void distribute(List<Operation> operations, List<String> replies) {
        int next = 0;
        for (Operation operation : operations) {
            String head = replies.get(next++);
            if (head.equals(FAILED)) {
                operation.reply().completeExceptionally(new UnavailableException("Redis: " + replies.get(next++)));
            } else {
                int first = next;
                next += Integer.parseInt(head);
                operation.reply().complete(replies.subList(first, next));
            }
        }
    }
}
