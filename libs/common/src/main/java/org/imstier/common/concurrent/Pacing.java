package org.imstier.common.concurrent;

import com.google.common.base.Ticker;
import com.google.common.primitives.Ints;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongConsumer;

/**
 * Limits how often a busy event loop wakes, as a network card moderates its interrupts. The messages of one iteration
 * then share the wake-up and the system calls, which cost more than most messages do. A quiet loop is not delayed.
 */
final class Pacing {
    /** The quick iterations in a row that make a loop busy: more than one call's round trips cause. */
    private static final int BUSY_TURNS = 32;

    private final long period;
    private final Ticker ticker;
    private final LongConsumer sleep;
    private long lastTurn;
    private int quickTurns;

    Pacing(Duration period) {
        this(period, Ticker.systemTicker(), LockSupport::parkNanos);
    }

    /** @param sleep takes nanoseconds */
    Pacing(Duration period, Ticker ticker, LongConsumer sleep) {
        this.period = period.toNanos();
        this.ticker = ticker;
        this.sleep = sleep;
    }

    /** The loop calls this when it has caught up, and is about to wait for more. */
    void beforeWaiting() {
        long since = ticker.read() - lastTurn;
        // One slow turn, such as for a collection, does not end a busy time; a silence does.
        quickTurns = Ints.constrainToRange(quickTurns + 1 - Ints.saturatedCast(since / period / 2), 0, 2 * BUSY_TURNS);
        if (quickTurns > BUSY_TURNS && since < period) {
            sleep.accept(period - since);
        }
        lastTurn = ticker.read();
    }
}
