package org.imstier.policy.operator;

/** The operator's policy does not allow what was asked for. */
public final class NotAuthorizedException extends RuntimeException {
    public NotAuthorizedException(String reason) {
        super(reason);
    }
}
