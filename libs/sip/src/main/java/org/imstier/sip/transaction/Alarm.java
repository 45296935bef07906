package org.imstier.sip.transaction;

import io.netty.util.concurrent.EventExecutor;
import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.imstier.common.concurrent.Scheduler;
import org.jspecify.annotations.Nullable;

/** A timer that has at most one task. Setting it replaces the one before. */
public final class Alarm {
    private final EventExecutor loop;
    private @Nullable Future<?> pending;

    public Alarm(EventExecutor loop) {
        this.loop = loop;
    }

    public void set(Duration delay, Runnable task) {
        clear();
        pending = loop.schedule(Scheduler.reporting(task), delay.toNanos(), TimeUnit.NANOSECONDS);
    }

    public void clear() {
        if (pending != null) {
            pending.cancel(false);
            pending = null;
        }
    }
}
