package org.imstier.sip.transport;

import static java.util.concurrent.CompletableFuture.failedFuture;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.data.Octets;
import org.jspecify.annotations.Nullable;

/** The way to one peer. Messages wait in it while its connection is being opened, and then leave in their order. */
final class SendQueue {
    private static final int MAX_WAITING = 10_000;

    private final Queue<Waiting> waiting = new ArrayDeque<>();
    private @Nullable Connection connection;

    private record Waiting(Octets message, CompletableFuture<Void> sent) {}

    CompletableFuture<Void> send(byte[] message) {
        if (connection != null) {
            return connection.send(message);
        }
        if (waiting.size() >= MAX_WAITING) {
            return failedFuture(new IOException("too many messages wait for the connection"));
        }
        CompletableFuture<Void> sent = new CompletableFuture<>();
        waiting.add(new Waiting(Octets.owning(message), sent));
        return sent;
    }

    void open(Connection opened) {
        connection = opened;
        drain(next -> Futures.detach(
                send(next.message().toByteArray()).thenAccept(next.sent()::complete),
                next.sent()::completeExceptionally));
    }

    void reset() {
        if (connection != null) {
            connection.reset();
        }
    }

    void fail(Throwable cause) {
        drain(next -> next.sent().completeExceptionally(cause));
    }

    private void drain(Consumer<Waiting> action) {
        while (!waiting.isEmpty()) {
            action.accept(waiting.remove());
        }
    }
}
