package org.imstier.pdf.domain.session;

import java.util.List;
import org.imstier.pdf.domain.BearerIdentifier;
import org.imstier.policy.decision.Decision;

/**
 * The whole decision for one context, as its gateway is told it.
 *
 * @param removedRules the rules of the previous decision that this one lacks, for gateways that track rules by name
 */
public record BearerAuthorization(
        BearerIdentifier bearer, Action action, Decision decision, List<String> removedRules) {
    /** What the gateway is to do with the context. */
    public enum Action {
        ENFORCE,
        REVOKE,
        /** Ask the UE for the context, unless that has been done, and enforce the decision on it. */
        ESTABLISH
    }
}
