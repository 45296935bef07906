package org.imstier.common.concurrent;

import com.google.common.base.Ticker;
import com.google.common.primitives.Doubles;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;

/**
 * Limits how often a busy event loop wakes, as a network card moderates its interrupts. The messages of one iteration
 * then share the wake-up and the system calls, which cost more than most messages do. The wait grows with the share of
 * a core that the loop has lately used, and a loop that is not busy never waits.
 */
final class Pacing {
    private static final long WINDOW = Duration.ofMillis(50).toNanos();

    // The shares of a core at which the wait begins, and at which it is longest.
    private static final double QUIET = 0.10;
    private static final double BUSY = 0.20;

    private final long longestPeriod;
    private final Ticker ticker;
    private final LongSupplier cpuTime;
    private final LongConsumer sleep;
    private long windowStart;
    private long cpuAtWindowStart;
    private long period;
    private long lastTurn;

    /** @param longestPeriod how long a turn of a busy loop lasts at least */
    Pacing(Duration longestPeriod) {
        this(
                longestPeriod,
                Ticker.systemTicker(),
                ManagementFactory.getThreadMXBean()::getCurrentThreadCpuTime,
                LockSupport::parkNanos);
    }

    /** All times are nanoseconds. */
    Pacing(Duration longestPeriod, Ticker ticker, LongSupplier cpuTime, LongConsumer sleep) {
        this.longestPeriod = longestPeriod.toNanos();
        this.ticker = ticker;
        this.cpuTime = cpuTime;
        this.sleep = sleep;
        this.windowStart = ticker.read();
    }

    /** The loop's own thread calls this when it has caught up, and is about to wait for more. */
    void beforeWaiting() {
        long now = ticker.read();
        if (now - windowStart >= WINDOW) {
            long cpu = cpuTime.getAsLong();
            double share = (double) (cpu - cpuAtWindowStart) / (now - windowStart);
            period = Math.round(longestPeriod * Doubles.constrainToRange((share - QUIET) / (BUSY - QUIET), 0, 1));
            windowStart = now;
            cpuAtWindowStart = cpu;
        }
        if (now - lastTurn < period) {
            sleep.accept(period - (now - lastTurn));
            now = ticker.read();
        }
        lastTurn = now;
    }
}
