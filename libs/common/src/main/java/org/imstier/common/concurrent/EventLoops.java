package org.imstier.common.concurrent;

import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.SelectStrategy;
import io.netty.channel.nio.NioIoHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.nio.channels.spi.SelectorProvider;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** Makes the threads that sockets are served on. */
public final class EventLoops {
    private static final Duration SHORTEST_BUSY_TURN = Duration.ofNanos(750_000);

    private EventLoops() {}

    /** An event loop on one daemon thread, which the caller must stop. */
    public static EventLoop named(String name) {
        return group(name, 1).next();
    }

    static EventLoopGroup group(String name, int threads) {
        return new MultiThreadIoEventLoopGroup(
                threads,
                new DefaultThreadFactory(name, true),
                NioIoHandler.newFactory(SelectorProvider.provider(), EventLoops::pacedSelection));
    }

    public static void stop(EventLoop loop) {
        loop.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly();
    }

    private static SelectStrategy pacedSelection() {
        Pacing pacing = new Pacing(SHORTEST_BUSY_TURN);
        return (selectNow, hasTasks) -> {
            if (hasTasks) {
                return selectNow.get();
            }
            pacing.beforeWaiting();
            return SelectStrategy.SELECT;
        };
    }
}
