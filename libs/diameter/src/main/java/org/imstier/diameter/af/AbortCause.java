package org.imstier.diameter.af;

/** Abort-Cause (TS 29.214 5.3.1). */
public enum AbortCause {
    BEARER_RELEASED,
    INSUFFICIENT_SERVER_RESOURCES,
    INSUFFICIENT_BEARER_RESOURCES
}
