package org.imstier.pdf.domain.af;

/** Why flows have no bearer any more. */
public enum ReleaseCause {
    NORMAL,
    /** The gateway has reported a failure. */
    FAILURE,
    /** The call has moved to circuits (SRVCC). */
    PS_TO_CS_HANDOVER
}
