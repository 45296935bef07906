package org.imstier.pcscf.call;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import org.imstier.common.data.Octets;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.policy.media.ServiceInformation;
import org.jspecify.annotations.Nullable;

/**
 * What the policy server knows of a call.
 *
 * @param service what it was last told; where that is in doubt, also what it was told before
 * @param token null on Rx, and before the first answer
 * @param retryAt set while it has yet to hear of a change
 * @param server the node that answered
 */
record Authorization(
        ServiceInformation service,
        @Nullable Octets token,
        @Nullable Instant retryAt,
        Standing standing,
        @Nullable DiameterIdentity server) {
    static final Authorization NONE = new Authorization(ServiceInformation.NONE, null, null, Standing.FINAL, null);
    static final Authorization WAIVED = new Authorization(ServiceInformation.NONE, null, null, Standing.WAIVED, null);

    enum Standing {
        FINAL,
        /** The session covers several early dialogs, until a final request replaces them. */
        FORKED,
        /** The server has checked an offer, and some servers apply what they check. */
        PRELIMINARY,
        /** The call has no AF session. */
        WAIVED
    }

    Authorization {
        // Absent from what earlier releases stored.
        standing = requireNonNullElse(standing, Standing.FINAL);
    }

    boolean hasSession() {
        return standing != Standing.WAIVED;
    }

    /** Whether the server knows all that there is to know, as long as the call does not change. */
    boolean isSettled() {
        return retryAt == null && standing != Standing.PRELIMINARY;
    }

    /** The state after a request that the server may or may not have applied: it may have either's flows. */
    Authorization inDoubtOver(ServiceInformation sent, Standing changed, @Nullable Instant retry) {
        return new Authorization(service.updatedBy(sent), token, retry, changed, server);
    }

    Authorization withoutRetry() {
        return new Authorization(service, token, null, standing, server);
    }
}
