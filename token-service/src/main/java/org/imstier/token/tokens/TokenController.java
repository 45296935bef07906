package org.imstier.token.tokens;

import java.io.InputStream;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.policy.binding.BindingRejectedException;
import org.imstier.policy.token.AuthorizationToken;
import org.imstier.policy.token.KeyId;
import org.imstier.policy.token.TokenForm;
import org.imstier.policy.token.TokenId;
import org.imstier.service.http.Inputs;
import org.imstier.service.token.Group;
import org.imstier.service.token.Groups;
import org.imstier.token.keys.KeyStore;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/** Explains and revokes tokens. A token comes in the body, since paths get into logs. */
@RestController
@RequestMapping("/api/v1/tokens")
record TokenController(KeyStore keys, Groups groups, Revoker revoker) {

    /** The token in hexadecimal. */
    record Presented(@Nullable String token) {}

    /** The response about a token. Its names are a contract: see openapi.yaml. */
    record Explanation(
            String type,
            TokenId id,
            TokenForm form,
            DiameterIdentity pdf,
            KeyId keyId,
            boolean signatureValid,
            @Nullable String group,
            int ues) {}

    @PostMapping("/explain")
    Explanation explain(InputStream body) {
        return explain(tokenIn(body));
    }

    /** A token's key may have retired while its call goes on, so the signature need not be valid. */
    @PostMapping("/revoke")
    Explanation revoke(InputStream body) {
        AuthorizationToken token = tokenIn(body);
        revoker.revoke(token.id(), false);
        return explain(token);
    }

    private Explanation explain(AuthorizationToken token) {
        TokenId id = token.id();
        return new Explanation(
                id.isGroup() ? "GROUP" : "INDIVIDUAL",
                id,
                token.form(),
                token.pdf(),
                token.keyId(),
                keys.ring().verifies(token),
                groups.byId(id).join().map(Group::name).orElse(null),
                revoker.uses(id));
    }

    private static AuthorizationToken tokenIn(InputStream body) {
        try {
            return Inputs.required(
                    "token", Inputs.readBody(body, Presented.class).token(), AuthorizationToken::fromHex);
        } catch (BindingRejectedException e) {
            throw Inputs.bad(Futures.describe(e));
        }
    }
}
