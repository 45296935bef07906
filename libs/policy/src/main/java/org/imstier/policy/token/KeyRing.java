package org.imstier.policy.token;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.List;
import java.util.Optional;
import org.imstier.common.id.DiameterIdentity;

/** The keys whose tokens are good, and the one that signs new tokens. */
public record KeyRing(KeyId current, List<SigningKey> keys) {
    public KeyRing {
        keys = List.copyOf(keys);
        checkArgument(keys.stream().anyMatch(key -> key.id().equals(current)), "the current key is not on the ring");
    }

    public static KeyRing of(SigningKey key) {
        return new KeyRing(key.id(), List.of(key));
    }

    public AuthorizationToken sign(DiameterIdentity pdf, TokenId id, TokenForm form) {
        return AuthorizationToken.sign(pdf, id, form, find(current).orElseThrow());
    }

    public boolean verifies(AuthorizationToken token) {
        return find(token.keyId()).filter(token::isSignedWith).isPresent();
    }

    private Optional<SigningKey> find(KeyId id) {
        return keys.stream().filter(key -> key.id().equals(id)).findFirst();
    }
}
