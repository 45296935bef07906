package org.imstier.policy.decision;

import static com.google.common.base.Preconditions.checkArgument;

/**
 * Allocation and Retention Priority (TS 29.212 5.3.32).
 *
 * @param level 1 is the highest and 15 the lowest
 */
public record Arp(int level, boolean mayPreempt, boolean preemptable) {
    public static final int LOWEST = 15;

    public Arp {
        checkArgument(level >= 1 && level <= LOWEST, "a priority level is 1 to %s, not %s", LOWEST, level);
    }

    /** A level with the default pre-emption of TS 29.212 5.3.46 and 5.3.47. */
    public static Arp of(int level) {
        return new Arp(level, false, true);
    }
}
