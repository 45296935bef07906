package org.imstier.policy.media;

/** Flow-Status (TS 29.209 6.5.12). */
public enum FlowStatus {
    ENABLED_UPLINK,
    ENABLED_DOWNLINK,
    ENABLED,
    DISABLED,
    REMOVED;

    public static FlowStatus enabling(boolean uplink, boolean downlink) {
        if (uplink) {
            return downlink ? ENABLED : ENABLED_UPLINK;
        }
        return downlink ? ENABLED_DOWNLINK : DISABLED;
    }

    public boolean enables(Direction direction) {
        return this == ENABLED || this == (direction == Direction.UPLINK ? ENABLED_UPLINK : ENABLED_DOWNLINK);
    }
}
