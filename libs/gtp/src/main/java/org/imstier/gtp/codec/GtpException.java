package org.imstier.gtp.codec;

/** A request cannot be honoured, for the cause that its response should carry. */
public final class GtpException extends RuntimeException {
    private final Cause gtpCause;

    public GtpException(Cause gtpCause, String reason) {
        super(reason);
        this.gtpCause = gtpCause;
    }

    public Cause gtpCause() {
        return gtpCause;
    }
}
