package org.imstier.gateway.userplane;

/** Polices one rate. */
final class TokenBucket {
    /** Room for a key frame, or for jitter that bunches packets up. */
    private static final double BURST_SECONDS = 0.5;

    /** Two packets of the usual MTU, so that a slow flow can send one at all. */
    private static final double SMALLEST_BURST_BITS = 2 * 1_500 * 8;

    private double bits = Double.MAX_VALUE;
    private long lastNanos;

    /** The rate comes with each packet, so a new decision needs no new bucket. */
    synchronized boolean admit(int octets, long bitsPerSecond, long nanos) {
        double burst = bitsPerSecond == 0 ? 0 : Math.max(SMALLEST_BURST_BITS, bitsPerSecond * BURST_SECONDS);
        bits = Math.min(burst, bits + Math.max(0, nanos - lastNanos) * 1e-9 * bitsPerSecond);
        lastNanos = nanos;
        if (bits < 8.0 * octets) {
            return false;
        }
        bits -= 8.0 * octets;
        return true;
    }
}
