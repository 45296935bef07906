package org.imstier.policy.decision;

import static com.google.common.base.Preconditions.checkArgument;

import org.imstier.policy.media.Direction;

/** A rate in each direction, in bit/s. It saturates at the most that Diameter's Unsigned32 can carry. */
public record Bitrate(long uplink, long downlink) {
    public static final long MAX = 0xFFFF_FFFFL;
    public static final Bitrate ZERO = new Bitrate(0, 0);
    public static final Bitrate UNLIMITED = new Bitrate(MAX, MAX);

    public Bitrate {
        checkArgument(uplink >= 0 && downlink >= 0, "a rate cannot be negative");
        uplink = Math.min(uplink, MAX);
        downlink = Math.min(downlink, MAX);
    }

    public Bitrate plus(Bitrate other) {
        return new Bitrate(uplink + other.uplink, downlink + other.downlink);
    }

    public Bitrate atMost(Bitrate other) {
        return new Bitrate(Math.min(uplink, other.uplink), Math.min(downlink, other.downlink));
    }

    public Bitrate atLeast(Bitrate other) {
        return new Bitrate(Math.max(uplink, other.uplink), Math.max(downlink, other.downlink));
    }

    /** Whether this rate is above the other in either direction. */
    public boolean exceeds(Bitrate other) {
        return uplink > other.uplink || downlink > other.downlink;
    }

    public long in(Direction direction) {
        return direction == Direction.UPLINK ? uplink : downlink;
    }

    @Override
    public String toString() {
        return uplink + "/" + downlink + " bit/s";
    }
}
