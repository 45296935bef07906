package org.imstier.store.pin;

import java.security.SecureRandom;
import org.imstier.common.data.Octets;

/**
 * Names a subscriber for as long as its pin is held. The value is random, because an address or an identity can pass to
 * another UE.
 */
public record SubscriberId(String value) {
    private static final int LENGTH = 12;

    static SubscriberId random(SecureRandom random) {
        return new SubscriberId(Octets.random(LENGTH, random).toHex());
    }

    @Override
    public String toString() {
        return value;
    }
}
