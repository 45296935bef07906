package org.imstier.ipsec.esp;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.Optional;
import java.util.regex.Pattern;
import org.imstier.common.data.Octets;
import org.imstier.sip.message.AuthValue;

/** The cipher key and the integrity key of one run of IMS AKA. */
public record SessionKeys(Octets ck, Octets ik) {
    private static final int LENGTH = 16;
    private static final Pattern HEX = Pattern.compile("\\p{XDigit}{32}");

    public SessionKeys {
        checkArgument(ck.length() == LENGTH && ik.length() == LENGTH, "CK and IK have %s octets each", LENGTH);
    }

    /** From the challenge that an S-CSCF gives the P-CSCF (TS 24.229 7.2A.1). Empty unless it has both. */
    public static Optional<SessionKeys> in(AuthValue challenge) {
        return key(challenge, "ck").flatMap(ck -> key(challenge, "ik").map(ik -> new SessionKeys(ck, ik)));
    }

    /** Leaves the keys out, so that no log or trace can show them. */
    @Override
    public String toString() {
        return "SessionKeys";
    }

    private static Optional<Octets> key(AuthValue challenge, String name) {
        return challenge.parameters().get(name).filter(HEX.asMatchPredicate()).map(Octets::fromHex);
    }
}
