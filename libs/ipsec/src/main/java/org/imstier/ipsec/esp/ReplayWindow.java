package org.imstier.ipsec.esp;

/** The sequence numbers that one inbound SA has accepted, for the latest 64 (RFC 4303 3.4.3). */
public final class ReplayWindow {
    private long highest;

    /** Bit n is set if {@code highest} minus n has been seen. */
    private long seen = -1;

    /** @param highest this number and all below it count as seen */
    public ReplayWindow(long highest) {
        this.highest = highest;
    }

    /** Notes the number of a packet whose ICV is right. False if it has been seen, or is too old to tell. */
    public boolean accept(long sequence) {
        if (sequence > highest) {
            seen = (sequence - highest < Long.SIZE ? seen << (sequence - highest) : 0) | 1;
            highest = sequence;
            return true;
        }
        long bit = highest - sequence < Long.SIZE ? 1L << (highest - sequence) : 0;
        boolean isNew = (~seen & bit) != 0;
        seen |= bit;
        return isNew;
    }

    public long highest() {
        return highest;
    }
}
