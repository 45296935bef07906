package org.imstier.pdf.domain;

import org.imstier.common.id.SessionId;
import org.imstier.policy.binding.BindingRejectedException;
import org.imstier.policy.operator.NotAuthorizedException;

/**
 * The PDF refuses a request, and has changed nothing. The operator's policy refuses with
 * {@link NotAuthorizedException}, and a UE's tokens are refused with {@link BindingRejectedException}. Each adapter has
 * its codes for all three.
 */
public final class RefusalException extends RuntimeException {
    /** What is wrong. */
    public enum Reason {
        UNKNOWN_SESSION,
        /** The sender or the subscriber may not have this at all. */
        REJECTED,
        /** The UE has no gateway session that the request could apply to. */
        NO_GATEWAY_SESSION,
        INVALID_SERVICE_INFORMATION,
        BEARER_NOT_AUTHORIZED,
        /** Another PDF has the UE's pin. */
        PINNED_ELSEWHERE,
        /** Another PDF keeps writing the UE's record. A repeat may succeed. */
        BUSY
    }

    private final Reason reason;

    public RefusalException(Reason reason, String message) {
        super(message);
        this.reason = reason;
    }

    public static RefusalException unknownSession(SessionId session) {
        return new RefusalException(Reason.UNKNOWN_SESSION, "session " + session + " is not open");
    }

    public Reason reason() {
        return reason;
    }
}
