package org.imstier.pcscf.call;

import org.imstier.sip.message.Status;

/** Why the P-CSCF will end a call at its deadline. */
record PlannedRelease(Cause cause, String reason) {
    /** The causes, each with its status for Reason and for a call that still rings (TS 24.229 5.2.8.1). */
    enum Cause {
        SESSION_EXPIRED(Status.REQUEST_TIMEOUT),
        TOO_LONG(Status.REQUEST_TIMEOUT),
        BEARER_LOST(Status.SERVICE_UNAVAILABLE),
        HANDED_OVER(Status.SERVICE_UNAVAILABLE),
        DEREGISTERED(Status.TEMPORARILY_UNAVAILABLE),
        REFUSED(Status.NOT_ACCEPTABLE_HERE);

        private final Status status;

        Cause(Status status) {
            this.status = status;
        }

        Status status() {
            return status;
        }
    }

    /** Whether the release is final, so that no session refresh can put it off. */
    boolean isDecided() {
        return switch (cause) {
            case SESSION_EXPIRED, TOO_LONG -> false;
            case BEARER_LOST, HANDED_OVER, DEREGISTERED, REFUSED -> true;
        };
    }
}
