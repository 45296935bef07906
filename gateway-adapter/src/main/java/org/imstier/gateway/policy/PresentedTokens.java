package org.imstier.gateway.policy;

import java.util.List;
import org.imstier.policy.binding.BindingInformation;
import org.imstier.policy.binding.BindingMode;
import org.imstier.policy.token.TokenId;
import org.jspecify.annotations.Nullable;

/**
 * The binding information of one request, from its TFT and its PCO, and what it means for the calls already bound.
 *
 * @param group set if the tokens are a group's; they are then all the same group's
 */
public record PresentedTokens(
        BindingMode mode,
        List<BindingInformation> bindings,
        @Nullable TokenId group) {
    public static final PresentedTokens NONE = new PresentedTokens(BindingMode.ADD, List.of(), null);

    public boolean isEmpty() {
        return bindings.isEmpty();
    }
}
