package org.imstier.policy.decision;

import java.util.Optional;
import java.util.stream.Stream;

/** The classes A to F of TS 29.208 7.1.1, highest first, with the QCI that stands for each on Gx (TS 29.213 B.3). */
public enum QosClass {
    /** Class A, for speech. */
    CONVERSATIONAL_SPEECH(1),
    /** Class A. */
    CONVERSATIONAL(2),
    /** Class B. */
    STREAMING(4),
    /** Class C, for IMS signalling. */
    SIGNALLING(5),
    /** Class C. */
    INTERACTIVE_1(6),
    /** Class D. */
    INTERACTIVE_2(7),
    /** Class E. */
    INTERACTIVE_3(8),
    /** Class F. */
    BACKGROUND(9);

    private final int qci;

    QosClass(int qci) {
        this.qci = qci;
    }

    public static Optional<QosClass> ofQci(long qci) {
        return Stream.of(values()).filter(qosClass -> qosClass.qci == qci).findFirst();
    }

    public int qci() {
        return qci;
    }

    public boolean hasGuaranteedRate() {
        return compareTo(STREAMING) <= 0;
    }
}
