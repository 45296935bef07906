package org.imstier.sip.transport;

import static java.util.concurrent.CompletableFuture.failedFuture;

import io.netty.channel.Channel;
import io.netty.util.ReferenceCountUtil;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.concurrent.Futures;

/** Netty's writes as futures, without its unbounded queue. */
final class Writes {
    private Writes() {}

    static CompletableFuture<Void> send(Channel channel, Object data) {
        if (!channel.isWritable()) {
            ReferenceCountUtil.release(data);
            return failedFuture(new IOException("the socket is closed or full"));
        }
        CompletableFuture<Void> written = new CompletableFuture<>();
        channel.writeAndFlush(data).addListener(outcome -> {
            if (outcome.isSuccess()) {
                written.complete(null);
            } else {
                written.completeExceptionally(outcome.cause());
            }
        });
        return written;
    }

    /** Sends the answer to a keep-alive, and ignores a failure: the sender will ask again. */
    static void sendIfPossible(Channel channel, Object data) {
        Futures.detach(send(channel, data), failure -> {});
    }
}
