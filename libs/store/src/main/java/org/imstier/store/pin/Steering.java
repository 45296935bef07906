package org.imstier.store.pin;

/** What came of asking for a pin to be at a certain PDF. */
public enum Steering {
    MOVED,
    ALREADY_THERE,
    /** The UE has an AF session at its present PDF. */
    IN_A_CALL,
    /** The PDF that was asked for is not live, or is drained. */
    NOT_LIVE,
    NO_PIN
}
