package org.imstier.gateway.policy;

import java.util.List;
import org.imstier.policy.binding.BindingInformation;
import org.imstier.policy.binding.BindingMode;

/** The binding information of one request, from its TFT and its PCO, and what it means for the calls already bound. */
public record PresentedTokens(BindingMode mode, List<BindingInformation> bindings) {

    public boolean isEmpty() {
        return bindings.isEmpty();
    }
}
