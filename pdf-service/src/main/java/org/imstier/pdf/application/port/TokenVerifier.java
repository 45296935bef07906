package org.imstier.pdf.application.port;

import org.imstier.common.data.Octets;
import org.imstier.policy.binding.BindingRejectedException;
import org.imstier.policy.token.TokenId;

/** Checks the tokens that UEs present. */
public interface TokenVerifier {
    /** @throws BindingRejectedException if the tier did not issue exactly these octets */
    TokenId verify(Octets presented);
}
