package org.imstier.diameter.node;

import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import org.imstier.diameter.base.DiameterMessage;
import org.jspecify.annotations.Nullable;

/**
 * Hands each message, which is immutable, to a link in the same process. It arrives in a task of the receiver's loop,
 * as it would from a socket: in order, and never while the sender holds a lock.
 */
final class MemoryCarrier implements Carrier {
    private final Executor loop;
    private volatile @Nullable Link receiver;

    /** @param loop the receiver's */
    MemoryCarrier(Executor loop) {
        this.loop = loop;
    }

    void open(Link to) {
        receiver = to;
    }

    void close() {
        receiver = null;
    }

    @Override
    public boolean isOpen() {
        return receiver != null;
    }

    /** The link bounds the requests that wait for an answer, and with them the tasks. */
    @Override
    public boolean isWritable() {
        return isOpen();
    }

    @Override
    public void write(DiameterMessage message, Runnable ifLost) {
        Link to = receiver;
        if (to == null) {
            ifLost.run();
            return;
        }
        try {
            loop.execute(() -> to.receive(message));
        } catch (RejectedExecutionException stopped) {
            ifLost.run();
        }
    }
}
