package org.imstier.pdf.domain.af;

import static java.util.Objects.requireNonNullElse;

import org.imstier.common.id.UeAddress;
import org.imstier.pdf.domain.PeerName;
import org.imstier.policy.operator.Subject;
import org.jspecify.annotations.Nullable;

/**
 * What the first request of an AF session settles.
 *
 * @param subject whose policy applies, as far as that request and its gateway session told
 * @param emergency a later request can set it too
 * @param fingerprint see {@link AfRequest}
 * @param secondAddress the UE's address of the other family, if the AF named both
 */
public record AfSessionAttributes(
        AfKind via,
        Subject subject,
        boolean emergency,
        @Nullable String fingerprint,
        @Nullable GroupCall group,
        @Nullable UeAddress secondAddress) {
    /**
     * Stored format 1 tells an application server by the absence of an AF, and its oldest sessions have no attributes.
     */
    static AfSessionAttributes restored(@Nullable AfSessionAttributes stored, @Nullable PeerName af) {
        AfSessionAttributes read = requireNonNullElse(
                stored, new AfSessionAttributes(AfKind.GQ, new Subject(null, null, null), false, null, null, null));
        return af != null || read.via == AfKind.REST
                ? read
                : new AfSessionAttributes(
                        AfKind.REST, read.subject, read.emergency, read.fingerprint, read.group, read.secondAddress);
    }

    public AfSessionAttributes asEmergency() {
        return new AfSessionAttributes(via, subject, true, fingerprint, group, secondAddress);
    }
}
