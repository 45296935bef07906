package org.imstier.diameter.node;

/** A request never left this node, so no server can have acted on it. */
public final class NotSentException extends RuntimeException {
    public NotSentException(String reason) {
        super(reason);
    }
}
