package org.imstier.policy.binding;

/** Binding information was refused, and nothing was changed. */
public final class BindingRejectedException extends RuntimeException {
    private final RejectionCode code;

    public BindingRejectedException(RejectionCode code, String reason) {
        super(reason);
        this.code = code;
    }

    public RejectionCode code() {
        return code;
    }
}
