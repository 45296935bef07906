package org.imstier.sip.message;

/** A request is refused. The reason goes to the sender in a Warning header. */
public final class SipRefusal extends RuntimeException {
    private final int status;

    public SipRefusal(int status, String reason) {
        super(reason);
        this.status = status;
    }

    public int status() {
        return status;
    }
}
