package org.imstier.store.pin;

import java.security.SecureRandom;
import org.imstier.common.data.Octets;

/** Names a subscriber for as long as its pin is held. It is random, because every other name can change hands. */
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
