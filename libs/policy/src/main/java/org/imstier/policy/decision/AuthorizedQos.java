package org.imstier.policy.decision;

import static java.util.Objects.requireNonNullElse;

import org.jspecify.annotations.Nullable;

/**
 * The most that a flow, or a whole context, may have.
 *
 * @param qci what stands for the class on Gx
 * @param arp null where none has been decided
 */
public record AuthorizedQos(
        QosClass qosClass, Bitrate rate, Qci qci, @Nullable Arp arp) {
    public static final AuthorizedQos NOTHING = new AuthorizedQos(QosClass.BACKGROUND, Bitrate.ZERO);

    public AuthorizedQos {
        // Absent from what earlier releases stored.
        qci = requireNonNullElse(qci, new Qci(qosClass.qci()));
    }

    public AuthorizedQos(QosClass qosClass, Bitrate rate) {
        this(qosClass, rate, new Qci(qosClass.qci()), null);
    }

    public Bitrate guaranteedRate() {
        return qosClass.hasGuaranteedRate() ? rate : Bitrate.ZERO;
    }

    /** Rates add up and the highest class wins (TS 29.208 table 7.1.2). */
    AuthorizedQos combinedWith(AuthorizedQos other) {
        return bestOf(other, rate.plus(other.rate));
    }

    AuthorizedQos widenedBy(AuthorizedQos other) {
        return bestOf(other, rate.atLeast(other.rate));
    }

    private AuthorizedQos bestOf(AuthorizedQos other, Bitrate newRate) {
        AuthorizedQos higher = qosClass.compareTo(other.qosClass) < 0 ? this : other;
        Arp highest = arp == null || (other.arp != null && other.arp.level() < arp.level()) ? other.arp : arp;
        return new AuthorizedQos(higher.qosClass, newRate, higher.qci, highest);
    }
}
