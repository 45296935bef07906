package org.imstier.policy.media;

import org.imstier.common.data.Latest;
import org.jspecify.annotations.Nullable;

/** Max-Requested-Bandwidth-UL and -DL in bit/s; null where the AVP is absent. */
public record RequestedBandwidth(
        @Nullable Long uplink, @Nullable Long downlink) {
    public static final RequestedBandwidth ABSENT = new RequestedBandwidth(null, null);

    public @Nullable Long in(Direction direction) {
        return direction == Direction.UPLINK ? uplink : downlink;
    }

    RequestedBandwidth updatedBy(RequestedBandwidth update) {
        return new RequestedBandwidth(Latest.of(uplink, update.uplink), Latest.of(downlink, update.downlink));
    }

    /** Forgets the directions for which {@code other} has a value. */
    RequestedBandwidth yieldingTo(RequestedBandwidth other) {
        return new RequestedBandwidth(other.uplink == null ? uplink : null, other.downlink == null ? downlink : null);
    }
}
