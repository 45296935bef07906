package org.imstier.pdf.adapter.token;

import java.security.SecureRandom;
import java.util.function.Supplier;
import org.imstier.common.data.Octets;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.pdf.domain.binding.TokenAuthority;
import org.imstier.policy.binding.BindingRejectedException;
import org.imstier.policy.binding.RejectionCode;
import org.imstier.policy.token.AuthorizationToken;
import org.imstier.policy.token.KeyRing;
import org.imstier.policy.token.TokenForm;
import org.imstier.policy.token.TokenId;

/** Issues this PDF's tokens, and checks those of any PDF of the tier. */
public record Tokens(DiameterIdentity pdf, TokenForm form, Supplier<KeyRing> keys, SecureRandom random)
        implements TokenAuthority {

    @Override
    public TokenId newIndividualId() {
        return TokenId.randomIndividual(random);
    }

    @Override
    public AuthorizationToken sign(TokenId id) {
        return keys.get().sign(pdf, id, form);
    }

    @Override
    public TokenId verify(Octets presented) {
        AuthorizationToken token = AuthorizationToken.decode(presented);
        if (!keys.get().verifies(token)) {
            throw new BindingRejectedException(RejectionCode.AUTHORIZATION_FAILURE, "the token's signature is wrong");
        }
        return token.id();
    }
}
