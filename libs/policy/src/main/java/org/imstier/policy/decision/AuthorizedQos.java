package org.imstier.policy.decision;

/** The most that a flow, or a whole context, may have. */
public record AuthorizedQos(QosClass qosClass, Bitrate rate) {
    public static final AuthorizedQos NOTHING = new AuthorizedQos(QosClass.BACKGROUND, Bitrate.ZERO);

    /** Rates add up and the highest class wins (TS 29.208 table 7.1.2). */
    AuthorizedQos combinedWith(AuthorizedQos other) {
        return new AuthorizedQos(qosClass.higherOf(other.qosClass), rate.plus(other.rate));
    }
}
