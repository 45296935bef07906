package org.imstier.gateway;

import io.netty.channel.embedded.EmbeddedChannel;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.concurrent.TimeUnit;
import org.imstier.common.concurrent.Scheduler;

/** One event loop and its clock. Time stands still until a test moves it, and tasks run on the test's thread. */
public final class FakeTime implements InstantSource {
    private static final Duration STEP = Duration.ofMillis(100);
    private final EmbeddedChannel loop = new EmbeddedChannel();
    private final Scheduler scheduler = new Scheduler(loop.eventLoop());
    private Instant now;

    FakeTime(Instant start) {
        now = start;
        loop.freezeTime();
    }

    @Override
    public Instant instant() {
        return now;
    }

    Scheduler scheduler() {
        return scheduler;
    }

    /** Runs all that is due now. */
    public void settle() {
        do {
            loop.runPendingTasks();
        } while (loop.hasPendingTasks());
    }

    public void pass(Duration time) {
        Instant end = now.plus(time);
        for (settle(); now.isBefore(end); settle()) {
            now = now.plus(STEP);
            loop.advanceTimeBy(STEP.toNanos(), TimeUnit.NANOSECONDS);
        }
    }
}
