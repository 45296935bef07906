package org.imstier.policy.file;

import org.imstier.common.data.Text;

/** A policy file is refused. */
public final class PolicyFileException extends RuntimeException {
    PolicyFileException(String cause) {
        super(Text.printable(cause));
    }

    /** @param line counted from 1 */
    PolicyFileException(int line, String cause) {
        super("line " + line + ": " + Text.printable(cause));
    }
}
