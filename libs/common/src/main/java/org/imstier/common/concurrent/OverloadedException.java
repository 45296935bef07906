package org.imstier.common.concurrent;

/** Work was refused, and not started, because there is too much already. */
public final class OverloadedException extends RuntimeException {
    public OverloadedException(String message) {
        super(message, null, false, false);
    }
}
