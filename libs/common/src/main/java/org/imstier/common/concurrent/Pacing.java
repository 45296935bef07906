package org.imstier.common.concurrent;

import com.google.common.base.Ticker;
import com.google.common.primitives.Ints;
import io.netty.channel.SelectStrategy;
import io.netty.util.IntSupplier;
import java.time.Duration;
import java.util.function.LongConsumer;

/**
 * Keeps an event loop that is woken again and again from turning more often than once in a {@link #PERIOD}, as a
 * network card moderates its interrupts. The messages of a turn share their wake-up and their system calls, which cost
 * more than most messages do. A loop that is quiet, or that never catches up, is not delayed.
 */
final class Pacing implements SelectStrategy {
    static final Duration PERIOD = Duration.ofNanos(750_000);
    /** More than one call's own round trips make. */
    static final int BUSY_TURNS = 32;

    private final Ticker ticker;
    private final LongConsumer sleep;
    private long lastTurn;
    private int quickTurns;

    /** @param sleep takes nanoseconds */
    Pacing(Ticker ticker, LongConsumer sleep) {
        this.ticker = ticker;
        this.sleep = sleep;
    }

    @Override
    public int calculateStrategy(IntSupplier selectNow, boolean hasTasks) throws Exception {
        if (hasTasks) {
            return selectNow.get();
        }
        long since = ticker.read() - lastTurn;
        // One slow turn, such as for a collection, does not end a busy time; a silence does.
        quickTurns = Math.max(
                0, Math.min(2 * BUSY_TURNS, quickTurns + 1 - Ints.saturatedCast(since / PERIOD.toNanos() / 2)));
        if (quickTurns > BUSY_TURNS && since < PERIOD.toNanos()) {
            sleep.accept(PERIOD.toNanos() - since);
        }
        lastTurn = ticker.read();
        return SelectStrategy.SELECT;
    }
}
