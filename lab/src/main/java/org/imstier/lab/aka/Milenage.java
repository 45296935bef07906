package org.imstier.lab.aka;

import com.google.common.primitives.Bytes;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import javax.crypto.Cipher;
import javax.crypto.spec.SecretKeySpec;
import org.imstier.common.data.Octets;
import org.imstier.ipsec.esp.SessionKeys;

/** The authentication functions f1 to f5 of one subscriber (TS 35.206 4.1). */
public record Milenage(Octets k, Octets op) {
    private static final int BLOCK = 16;

    /** f1: MAC-A. */
    public Octets mac(Octets rand, Octets sqn, Octets amf) {
        byte[] half = Bytes.concat(sqn.toByteArray(), amf.toByteArray());
        byte[] opc = opc();
        byte[] mixed = xor(temp(rand, opc), rotated(xor(Bytes.concat(half, half), opc), 8));
        return Octets.owning(xor(encrypt(mixed), opc)).slice(0, 8);
    }

    /** f2. */
    public Octets res(Octets rand) {
        return out(rand, 0, 1).slice(8, BLOCK);
    }

    /** f3 and f4. */
    public SessionKeys keys(Octets rand) {
        return new SessionKeys(out(rand, 4, 2), out(rand, 8, 4));
    }

    /** SQN xor f5, which hides it; or the other way round. */
    public Octets concealed(Octets sqn, Octets rand) {
        return Octets.owning(xor(sqn.toByteArray(), out(rand, 0, 1).toByteArray()));
    }

    private Octets out(Octets rand, int rotation, int constant) {
        byte[] opc = opc();
        byte[] input = rotated(xor(temp(rand, opc), opc), rotation);
        input[BLOCK - 1] ^= (byte) constant;
        return Octets.owning(xor(encrypt(input), opc));
    }

    private byte[] opc() {
        return xor(op.toByteArray(), encrypt(op.toByteArray()));
    }

    private byte[] temp(Octets rand, byte[] opc) {
        return encrypt(xor(rand.toByteArray(), opc));
    }

    /** The kernel function is AES of one block, which the JDK calls ECB. */
    @SuppressWarnings("InsecureCryptoUsage")
    private byte[] encrypt(byte[] block) {
        try {
            Cipher aes = Cipher.getInstance("AES/ECB/NoPadding");
            aes.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(k.toByteArray(), "AES"));
            return aes.doFinal(block);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("K, OP and RAND have 16 octets each", e);
        }
    }

    private static byte[] rotated(byte[] block, int octets) {
        return Bytes.concat(Arrays.copyOfRange(block, octets, BLOCK), Arrays.copyOf(block, octets));
    }

    private static byte[] xor(byte[] first, byte[] second) {
        byte[] result = first.clone();
        for (int i = 0; i < result.length; i++) {
            result[i] ^= second[i];
        }
        return result;
    }
}
