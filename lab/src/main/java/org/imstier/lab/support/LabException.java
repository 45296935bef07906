package org.imstier.lab.support;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;

/** Something went wrong that the user can act on. Its message is all that is shown. */
public final class LabException extends RuntimeException {
    public LabException(String message) {
        super(message);
    }

    public LabException(String message, Throwable cause) {
        super(message, cause);
    }

    /** Work on files. */
    public interface FileWork<T> {
        T run() throws IOException;
    }

    /** @param what completes "cannot ..." */
    @CanIgnoreReturnValue
    public static <T> T attempt(String what, FileWork<T> work) {
        try {
            return work.run();
        } catch (IOException e) {
            throw new LabException("cannot " + what + ": " + e, e);
        }
    }
}
