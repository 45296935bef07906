package org.imstier.lab.support;

/** Something went wrong that the user can act on. Its message is all that is shown. */
public final class LabException extends RuntimeException {
    public LabException(String message) {
        super(message);
    }

    public LabException(String message, Throwable cause) {
        super(message, cause);
    }
}
