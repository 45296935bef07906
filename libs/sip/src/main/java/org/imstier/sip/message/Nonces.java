package org.imstier.sip.message;

import java.security.SecureRandom;
import org.imstier.common.data.Octets;

/**
 * Tags, branches and Call-IDs. A response is believed for its branch, so they must not be guessable (RFC 3261 19.3).
 */
public final class Nonces {
    private static final int LENGTH = 12;
    private static final SecureRandom RANDOM = new SecureRandom();

    private Nonces() {}

    public static String next() {
        return Octets.random(LENGTH, RANDOM).toHex();
    }
}
