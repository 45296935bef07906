package org.imstier.pdf.domain.rules;

import java.util.List;
import org.imstier.pdf.domain.BearerIdentifier;
import org.imstier.pdf.domain.af.ReleaseCause;
import org.jspecify.annotations.Nullable;

/**
 * What a gateway reports of its rules (TS 23.203 6.2.2.1).
 *
 * @param names empty for every rule of the bearer
 * @param failure the reason, numbered as in TS 29.212 5.3.38
 */
public record RuleStatusReport(
        List<String> names,
        @Nullable BearerIdentifier bearer,
        Status status,
        @Nullable Long failure) {
    private static final long GATEWAY_MALFUNCTION = 4;
    private static final long PS_TO_CS_HANDOVER = 13;

    /** Whether the rules are in force. */
    public enum Status {
        ACTIVE,
        INACTIVE,
        TEMPORARILY_INACTIVE
    }

    /** Stands in for a report where a gateway refuses rules and gives none. */
    public static RuleStatusReport failureOf(List<String> names, Status status) {
        return new RuleStatusReport(names, null, status, GATEWAY_MALFUNCTION);
    }

    /** Whether a change of the rules has failed, and the gateway has kept them as they were (TS 29.212 4.5.12). */
    public boolean isRefusedChange() {
        return status == Status.ACTIVE && failure != null;
    }

    /** Whether the rules have gone because their call has moved to circuits. */
    public boolean isHandover() {
        return status == Status.INACTIVE && failure != null && failure == PS_TO_CS_HANDOVER;
    }

    public ReleaseCause releaseCause() {
        if (isHandover()) {
            return ReleaseCause.PS_TO_CS_HANDOVER;
        }
        return failure == null ? ReleaseCause.NORMAL : ReleaseCause.FAILURE;
    }
}
