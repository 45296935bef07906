package org.imstier.pdf.domain.procedure;

import java.util.List;
import org.imstier.common.id.Nsapi;
import org.imstier.pdf.domain.BearerIdentifier;
import org.imstier.policy.binding.BindingInformation;
import org.imstier.policy.binding.BindingMode;
import org.imstier.policy.binding.TftFilter;
import org.jspecify.annotations.Nullable;

/**
 * What a gateway reports of one context, and the calls that the UE wants on it.
 *
 * @param nsapi null from a gateway that does not tell
 * @param tft the filters that the UE has given the context; empty if they have not changed
 */
public record BearerRequest(
        Operation operation,
        BearerIdentifier bearer,
        @Nullable Nsapi nsapi,
        BindingMode mode,
        List<BindingInformation> bindings,
        List<TftFilter> tft) {
    /** What has happened to the context. */
    public enum Operation {
        ESTABLISHMENT,
        MODIFICATION,
        /** The gateway asks for the decision again, because the answer that had it may have been lost. */
        REMINDER,
        /** The context has ended before the UE got it. Its calls have lost nothing, and may yet get another. */
        WITHDRAWAL,
        TERMINATION
    }
}
