package org.imstier.policy.token;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.hash.HashFunction;
import com.google.common.hash.Hashing;
import java.security.SecureRandom;
import org.imstier.common.data.Memo;
import org.imstier.common.data.Octets;

/** A key for HMAC-SHA-256. */
public record SigningKey(KeyId id, Octets secret) {
    static final int MAC_LENGTH = 16;
    private static final int SECRET_LENGTH = 32;

    /** Setting a key up costs more than signing with it. */
    private static final Memo<HashFunction> MACS =
            Memo.brief(hex -> Hashing.hmacSha256(Octets.fromHex(hex).toByteArray()));

    public SigningKey {
        checkArgument(secret.length() == SECRET_LENGTH, "a signing key has %s octets", SECRET_LENGTH);
    }

    public static SigningKey generate(SecureRandom random) {
        return new SigningKey(
                new KeyId(Integer.toUnsignedLong(random.nextInt())), Octets.random(SECRET_LENGTH, random));
    }

    Octets mac(Octets data) {
        byte[] full = MACS.apply(secret.toHex()).hashBytes(data.toByteArray()).asBytes();
        return Octets.copyOf(full).slice(0, MAC_LENGTH);
    }

    /** Leaves the secret out. */
    @Override
    public String toString() {
        return "SigningKey " + id.value();
    }
}
