package org.imstier.diameter.base;

import org.imstier.common.id.SessionId;

/** A Diameter refusal. A handler throws it to answer with an error, and an error answer is thrown as one. */
public final class DiameterException extends RuntimeException {
    private final Result result;
    private final Avps details;

    public DiameterException(Result result, String reason) {
        this(result, reason, Avps.NONE);
    }

    public DiameterException(Result result, String reason, Avps details) {
        super(reason);
        this.result = result;
        this.details = details;
    }

    public static DiameterException unknownSession(SessionId session) {
        return new DiameterException(Result.UNKNOWN_SESSION_ID, "session " + session + " is not open");
    }

    public Result result() {
        return result;
    }

    public Avps details() {
        return details;
    }
}
