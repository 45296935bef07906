package org.imstier.policy.media;

/** The way a packet travels, seen from the UE. */
public enum Direction {
    UPLINK,
    DOWNLINK
}
