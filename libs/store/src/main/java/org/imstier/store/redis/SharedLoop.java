package org.imstier.store.redis;

import io.lettuce.core.resource.ClientResources;
import io.lettuce.core.resource.Delay;
import io.lettuce.core.resource.EventLoopGroupProvider;
import io.lettuce.core.resource.NettyCustomizer;
import io.netty.channel.Channel;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.handler.flush.FlushConsolidationHandler;
import io.netty.util.concurrent.EventExecutorGroup;
import io.netty.util.concurrent.Future;
import io.netty.util.concurrent.ImmediateEventExecutor;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Has Lettuce work on our event loop, and send the commands of one turn of it in one write. */
final class SharedLoop implements EventLoopGroupProvider, NettyCustomizer {
    static {
        // These are Lettuce's only switches for its native channels, which our loop cannot serve.
        List.of("epoll", "kqueue", "iouring")
                .forEach(transport -> System.setProperty("io.lettuce.core." + transport, "false"));
    }

    private final EventLoop loop;

    private SharedLoop(EventLoop loop) {
        this.loop = loop;
    }

    static ClientResources resourcesOn(EventLoop loop) {
        SharedLoop shared = new SharedLoop(loop);
        return ClientResources.builder()
                .eventLoopGroupProvider(shared)
                .nettyCustomizer(shared)
                .reconnectDelay(Delay.constant(Reconnector.PAUSE))
                .build();
    }

    @Override
    public <T extends EventLoopGroup> T allocate(Class<T> type) {
        return type.cast(loop.parent());
    }

    @Override
    public int threadPoolSize() {
        return 1;
    }

    @Override
    public Future<Boolean> release(EventExecutorGroup group, long quietPeriod, long timeout, TimeUnit unit) {
        return shutdown(quietPeriod, timeout, unit);
    }

    @Override
    public Future<Boolean> shutdown(long quietPeriod, long timeout, TimeUnit unit) {
        return ImmediateEventExecutor.INSTANCE.newSucceededFuture(true);
    }

    @Override
    public void afterChannelInitialized(Channel channel) {
        channel.pipeline()
                .addFirst(new FlushConsolidationHandler(
                        FlushConsolidationHandler.DEFAULT_EXPLICIT_FLUSH_AFTER_FLUSHES, true));
    }
}
