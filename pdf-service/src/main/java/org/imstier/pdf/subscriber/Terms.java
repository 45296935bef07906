package org.imstier.pdf.subscriber;

import org.imstier.common.id.UeAddress;
import org.imstier.diameter.af.AfInterface;
import org.imstier.policy.operator.Subject;
import org.jspecify.annotations.Nullable;

/**
 * What the first request of an AF session settles.
 *
 * @param subject as far as that request and its gateway session told
 * @param emergency a later request can set it too
 * @param secondAddress that of the other family, if the AF named both
 * @param fingerprint the digest of the REST request that opened it
 */
public record Terms(
        AfInterface via,
        Subject subject,
        boolean emergency,
        @Nullable String fingerprint,
        @Nullable GroupCall group,
        @Nullable UeAddress secondAddress) {
    public static final Terms PLAIN_GQ =
            new Terms(AfInterface.GQ, new Subject(null, null, null), false, null, null, null);

    Terms asEmergency() {
        return new Terms(via, subject, true, fingerprint, group, secondAddress);
    }
}
