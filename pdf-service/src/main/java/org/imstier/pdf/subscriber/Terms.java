package org.imstier.pdf.subscriber;

import org.imstier.diameter.af.AfInterface;
import org.imstier.policy.operator.Subject;
import org.jspecify.annotations.Nullable;

/**
 * What the first request of an AF session settles.
 *
 * @param subject as far as that request and its gateway session told
 * @param fingerprint the digest of the REST request that opened it
 */
public record Terms(
        AfInterface via,
        Subject subject,
        boolean emergency,
        @Nullable String fingerprint,
        @Nullable GroupCall group) {
    public static final Terms PLAIN_GQ = new Terms(AfInterface.GQ, new Subject(null, null, null), false, null, null);
}
