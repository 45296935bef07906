package org.imstier.common.concurrent;

/** Something that the work depends on, such as Redis or another service, is away. Trying again may succeed. */
public final class UnavailableException extends RuntimeException {
    public UnavailableException(String message) {
        super(message);
    }

    public UnavailableException(String message, Throwable cause) {
        super(message, cause);
    }
}
