package org.imstier.lab.chaos;

/** The tier has broken a promise. */
final class Violation extends RuntimeException {
    Violation(String message) {
        super(message);
    }
}
