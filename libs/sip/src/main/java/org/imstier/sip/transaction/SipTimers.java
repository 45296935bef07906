package org.imstier.sip.transaction;

import com.google.common.collect.Comparators;
import java.time.Duration;

/** The values of RFC 3261 table 4, from the estimate of a round trip. */
public record SipTimers(Duration t1) {
    public static final SipTimers DEFAULT = new SipTimers(Duration.ofMillis(500));

    /** The longest pause between retransmissions, other than an INVITE's. */
    Duration t2() {
        return t1.multipliedBy(8);
    }

    /** How long a message can stay in the network. */
    Duration t4() {
        return t1.multipliedBy(10);
    }

    /** 64*T1: timers B, D, F, H, J, L and M. */
    public Duration timeout() {
        return t1.multipliedBy(64);
    }

    Duration doubledUpToT2(Duration pause) {
        return Comparators.min(pause.multipliedBy(2), t2());
    }
}
