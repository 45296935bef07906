package org.imstier.service.settings;

/** A name that looks like one of our settings, and would have no effect. */
final class UnknownSettingException extends RuntimeException {
    UnknownSettingException(String message) {
        super(message);
    }
}
