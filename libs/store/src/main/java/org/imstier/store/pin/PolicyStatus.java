package org.imstier.store.pin;

import org.jspecify.annotations.Nullable;

/**
 * Which policy a PDF is running.
 *
 * @param digest the digest of the policy file's text; null without a file
 * @param fault why the file as it is now has been refused, if it has
 */
public record PolicyStatus(
        @Nullable String digest, @Nullable String fault) {
    public static final PolicyStatus NO_FILE = new PolicyStatus(null, null);
}
