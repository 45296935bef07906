package org.imstier.gtp.tunnel;

import static com.google.common.base.Preconditions.checkArgument;

import org.imstier.common.data.Octets;

/** Evolved Allocation/Retention Priority I (TS 29.060 7.7.91). */
public record EvolvedArp(int level, boolean mayPreempt, boolean preemptable) {
    // A set bit means "disabled".
    private static final int PCI = 0x40;
    private static final int PVI = 0x01;

    static EvolvedArp decode(Octets value) {
        checkArgument(!value.isEmpty(), "it is empty");
        return new EvolvedArp((value.at(0) >> 2) & 0x0F, (value.at(0) & PCI) == 0, (value.at(0) & PVI) == 0);
    }

    Octets encode() {
        return Octets.of((mayPreempt ? 0 : PCI) | (level << 2) | (preemptable ? 0 : PVI));
    }
}
