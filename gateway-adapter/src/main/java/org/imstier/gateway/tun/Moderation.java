package org.imstier.gateway.tun;

import com.google.common.base.Ticker;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongConsumer;

/**
 * Lets packets gather while they come quickly, as a network card moderates its interrupts. Being woken costs a thread
 * more than forwarding a packet does. Slow traffic is not delayed, and nor is a thread that has no time to spare.
 */
final class Moderation {
    private static final long LONGEST_TURN = Duration.ofMillis(2).toNanos();
    /** With longer gaps between packets, too few would share a turn. */
    private static final long LONGEST_GAP = Duration.ofNanos(250_000).toNanos();
    /** Far fewer than a socket's or a device's queue holds. */
    private static final int PACKETS_PER_TURN = 48;
    /** Linux lets a timer be late by this much. */
    private static final long SHORTEST_PAUSE = Duration.ofNanos(50_000).toNanos();

    private static final long WINDOW = Duration.ofMillis(20).toNanos();

    private final Ticker ticker;
    private final LongConsumer sleep;
    private long turnStart;
    private long windowStart;
    private long packetsInWindow;
    private long meanGap = Long.MAX_VALUE;

    Moderation() {
        this(Ticker.systemTicker(), LockSupport::parkNanos);
    }

    /** @param sleep takes nanoseconds */
    Moderation(Ticker ticker, LongConsumer sleep) {
        this.ticker = ticker;
        this.sleep = sleep;
        this.windowStart = ticker.read();
    }

    /**
     * The thread calls this when it has emptied its queue.
     *
     * @return whether it has paused, so that more is likely to be there
     */
    @CanIgnoreReturnValue
    boolean pauseAfter(int packets) {
        long now = ticker.read();
        packetsInWindow += packets;
        if (now - windowStart >= WINDOW) {
            meanGap = (now - windowStart) / Math.max(1, packetsInWindow);
            windowStart = now;
            packetsInWindow = 0;
        }
        long rest = packets == 0 || packets > PACKETS_PER_TURN || meanGap > LONGEST_GAP
                ? 0
                : Math.min(LONGEST_TURN, PACKETS_PER_TURN * meanGap) - (now - turnStart);
        if (rest < SHORTEST_PAUSE) {
            turnStart = now;
            return false;
        }
        sleep.accept(rest);
        turnStart = ticker.read();
        return true;
    }
}
