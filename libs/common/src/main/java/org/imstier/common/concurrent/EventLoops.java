package org.imstier.common.concurrent;

import com.google.common.base.Ticker;
import io.netty.channel.EventLoop;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.nio.channels.spi.SelectorProvider;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** Makes the threads that sockets are served on. */
public final class EventLoops {
    private EventLoops() {}

    /** One daemon thread. Its maker stops it. */
    public static EventLoop named(String name) {
        return new MultiThreadIoEventLoopGroup(
                        1,
                        new DefaultThreadFactory(name, true),
                        NioIoHandler.newFactory(
                                SelectorProvider.provider(),
                                () -> new Pacing(Ticker.systemTicker(), LockSupport::parkNanos)))
                .next();
    }

    public static void stop(EventLoop loop) {
        loop.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly();
    }
}
