package org.imstier.common.concurrent;

import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;

/**
 * The event loops among which a service spreads work that needs no order beyond its own: a connection, or the events of
 * one subscriber. With one core to spare that is only the signalling loop, since a hand-over costs more than it gains.
 */
public final class Workers implements Executor, AutoCloseable {
    private final EventLoopGroup loops;

    private Workers(EventLoopGroup loops) {
        this.loops = loops;
    }

    /** @param count 1 for the signalling loop itself, which then stays its owner's to stop */
    public static Workers of(int count, EventLoop signalling) {
        return new Workers(count == 1 ? signalling : EventLoops.group("worker", count));
    }

    public EventLoopGroup loops() {
        return loops;
    }

    /** A task that comes after the loops have stopped is dropped. */
    @Override
    public void execute(Runnable task) {
        new Scheduler(loops.next()).execute(task);
    }

    @Override
    public void close() {
        if (!(loops instanceof EventLoop)) {
            loops.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly();
        }
    }
}
