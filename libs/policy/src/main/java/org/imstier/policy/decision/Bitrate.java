package org.imstier.policy.decision;

import static com.google.common.base.Preconditions.checkArgument;

/** A rate in each direction, in bit/s. It saturates at the most that Diameter's Unsigned32 can carry. */
public record Bitrate(long uplink, long downlink) {
    public static final long MAX = 0xFFFF_FFFFL;
    public static final Bitrate ZERO = new Bitrate(0, 0);

    public Bitrate {
        checkArgument(uplink >= 0 && downlink >= 0, "a rate cannot be negative");
        uplink = Math.min(uplink, MAX);
        downlink = Math.min(downlink, MAX);
    }

    public Bitrate plus(Bitrate other) {
        return new Bitrate(uplink + other.uplink, downlink + other.downlink);
    }

    @Override
    public String toString() {
        return uplink + "/" + downlink + " bit/s";
    }
}
