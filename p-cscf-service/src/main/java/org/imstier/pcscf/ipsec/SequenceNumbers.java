package org.imstier.pcscf.ipsec;

import java.time.Duration;
import java.time.Instant;
import java.util.OptionalLong;
import org.imstier.ipsec.esp.ReplayWindow;

/** The sequence numbers of a set in the process that sends on it. One counter serves both outbound associations. */
final class SequenceNumbers {
    static final long BLOCK = 1 << 16;

    /** More packets than a UE is sent in a second, taken over the life of a set. */
    private static final long PER_SECOND = 256;

    private static final long LAST = 0xFFFF_FFFFL;

    private final ReplayWindow atServerPort;
    private final ReplayWindow atClientPort;
    private long sent;
    private long reserved;

    /**
     * A set that has had a sender is taken over well ahead of it, since its UE drops numbers that it has seen. The
     * set's age keeps that true when Redis has lost the latest reservations.
     */
    SequenceNumbers(SaSet stored, Instant now) {
        SaSet.Counters counters = stored.counters();
        this.atServerPort = new ReplayWindow(counters.atServerPort());
        this.atClientPort = new ReplayWindow(counters.atClientPort());
        long byAge = 2 * BLOCK + Duration.between(stored.createdAt(), now).toSeconds() * PER_SECOND;
        this.sent = counters.reserved() == 0 ? 0 : Math.max(counters.reserved() + BLOCK, byAge);
        this.reserved = sent + BLOCK;
    }

    /** The next outbound number. Empty once they are used up, since they never wrap (RFC 4303 3.3.3). */
    OptionalLong next() {
        return sent < LAST ? OptionalLong.of(++sent) : OptionalLong.empty();
    }

    boolean accept(boolean toServerPort, long sequence) {
        return (toServerPort ? atServerPort : atClientPort).accept(sequence);
    }

    boolean isRunningOut() {
        return reserved - sent < BLOCK / 2;
    }

    /** Whether another process has sent on the set since this one took it. */
    boolean isOvertakenBy(SaSet.Counters stored) {
        return stored.reserved() > reserved;
    }

    /** The counters to store now, with a new block reserved if the last is running out. */
    SaSet.Counters reserve() {
        if (isRunningOut()) {
            reserved = sent + BLOCK;
        }
        return new SaSet.Counters(reserved, atServerPort.highest(), atClientPort.highest());
    }
}
