package org.imstier.pdf.subscriber;

import org.imstier.diameter.gx.RuleReport;

/** Why flows have no bearer any more. */
enum ReleaseCause {
    NORMAL,
    /** The gateway has reported a failure. */
    FAILURE,
    /** Their call has moved to circuits (SRVCC). */
    PS_TO_CS_HANDOVER;

    static ReleaseCause of(RuleReport report) {
        if (report.isHandover()) {
            return PS_TO_CS_HANDOVER;
        }
        return report.failure() == null ? NORMAL : FAILURE;
    }
}
