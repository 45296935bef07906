package org.imstier.pdf.domain.binding;

import org.imstier.common.data.Octets;
import org.imstier.policy.binding.BindingRejectedException;
import org.imstier.policy.token.AuthorizationToken;
import org.imstier.policy.token.TokenId;

/** Issues the tokens of calls, and checks those that UEs present. */
public interface TokenAuthority {
    TokenId newIndividualId();

    AuthorizationToken sign(TokenId id);

    /** @throws BindingRejectedException if the tier did not issue exactly these octets */
    TokenId verify(Octets presented);
}
