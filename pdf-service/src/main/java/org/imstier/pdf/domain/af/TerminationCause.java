package org.imstier.pdf.domain.af;

/** Why an AF is told to end its session. The names are stored. */
public enum TerminationCause {
    BEARER_RELEASED,
    INSUFFICIENT_BEARER_RESOURCES,
    /** The call goes on over circuits (SRVCC), so the AF is not to end it toward the other party. */
    PS_TO_CS_HANDOVER
}
