package org.imstier.pcscf.call;

import java.time.Duration;
import java.util.List;
import org.imstier.pcscf.pdf.UriRange;
import org.imstier.policy.sdp.DefaultRates;
import org.jspecify.annotations.Nullable;

/**
 * The operator's choices for calls.
 *
 * @param sessionExpires the session interval that we ask for; null to ask for none
 * @param pdfaddrToward the callees that are told the UE's PDF
 */
public record CallPolicy(
        EarlyMedia earlyMedia,
        DefaultRates defaultRates,
        Duration maxDuration,
        @Nullable Duration sessionExpires,
        WithoutPolicy withoutPolicy,
        List<UriRange> pdfaddrToward) {
    /** What becomes of a new call when the policy server cannot be reached. */
    public enum WithoutPolicy {
        REFUSE,
        /** The call goes on with no bearer of its own. */
        CONTINUE
    }
}
