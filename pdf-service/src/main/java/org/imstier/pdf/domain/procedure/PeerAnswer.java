package org.imstier.pdf.domain.procedure;

import java.util.List;
import org.imstier.pdf.domain.rules.RuleStatusReport;

/**
 * What became of a request that the PDF sent to a gateway or an AF.
 *
 * @param reports what the answer reports of rules
 * @param code the peer's result, as the trace shows it
 */
public record PeerAnswer(Status status, List<RuleStatusReport> reports, String code, String reason) {
    /** The outcomes that the PDF tells apart. */
    public enum Status {
        ACCEPTED,
        /** The peer has refused for good, so that a repeat would get the same answer. */
        REFUSED,
        /** The peer has refused for good, and says that the rules have no bearer. */
        NO_BEARER,
        UNKNOWN_SESSION,
        /** The peer has answered without judging the request. */
        TRY_LATER,
        /** No answer has come, though the request may have arrived. */
        UNANSWERED,
        /** The request is known not to have arrived. */
        UNDELIVERED
    }

    public static PeerAnswer of(Status status, String reason) {
        return new PeerAnswer(status, List.of(), "", reason);
    }

    public boolean isAnswered() {
        return status != Status.UNANSWERED && status != Status.UNDELIVERED;
    }

    /** Whether the peer has refused the request for good without naming a rule, and so all of it. */
    boolean isRefusedWhole() {
        return reports.isEmpty() && (status == Status.REFUSED || status == Status.NO_BEARER);
    }

    /** Whether the peer has judged the request, so that it is not sent again. */
    boolean isFinal() {
        return status == Status.ACCEPTED || isRefusedWhole() || !reports.isEmpty();
    }
}
