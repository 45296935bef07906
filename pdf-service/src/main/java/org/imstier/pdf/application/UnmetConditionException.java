package org.imstier.pdf.application;

import org.imstier.pdf.application.port.Condition;

/** An event has taken something for granted that does not hold, and has changed nothing. */
final class UnmetConditionException extends RuntimeException {
    UnmetConditionException(Condition condition) {
        super(condition + " does not hold", null, false, false);
    }
}
