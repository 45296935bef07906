package org.imstier.common.concurrent;

/** Work was refused, and not started, because its queue is full. */
public final class OverloadedException extends RuntimeException {
    public OverloadedException(String message) {
        super(message);
    }
}
