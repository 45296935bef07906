package org.imstier.diameter.af;

/** Abort-Cause (TS 29.214 5.3.1). */
public enum AbortCause {
    BEARER_RELEASED,
    INSUFFICIENT_SERVER_RESOURCES,
    INSUFFICIENT_BEARER_RESOURCES,
    /** The call goes on over circuits (SRVCC), so the AF is not to end it toward the other party. */
    PS_TO_CS_HANDOVER
}
