package org.imstier.ipsec.esp;

import com.google.common.base.Ascii;

/** The pairs of an integrity and an encryption algorithm (TS 33.203 annex H), the preferred first. */
public enum Algorithms {
    AES_GCM(Integrity.NULL, Encryption.AES_GCM),
    SHA1_AES(Integrity.HMAC_SHA_1_96, Encryption.AES_CBC),
    MD5_AES(Integrity.HMAC_MD5_96, Encryption.AES_CBC),
    SHA1_3DES(Integrity.HMAC_SHA_1_96, Encryption.DES_EDE3_CBC),
    MD5_3DES(Integrity.HMAC_MD5_96, Encryption.DES_EDE3_CBC),
    SHA1_NULL(Integrity.HMAC_SHA_1_96, Encryption.NULL),
    MD5_NULL(Integrity.HMAC_MD5_96, Encryption.NULL);

    /** The values of {@code alg}. */
    enum Integrity {
        NULL,
        HMAC_MD5_96,
        HMAC_SHA_1_96
    }

    /** The values of {@code ealg}. */
    enum Encryption {
        NULL(0, 4),
        AES_CBC(16, 16),
        DES_EDE3_CBC(8, 8),
        AES_GCM(8, 4);

        final int ivLength;

        /** What the encrypted part is padded to. */
        final int blockLength;

        Encryption(int ivLength, int blockLength) {
            this.ivLength = ivLength;
            this.blockLength = blockLength;
        }
    }

    final Integrity integrity;
    final Encryption encryption;

    Algorithms(Integrity integrity, Encryption encryption) {
        this.integrity = integrity;
        this.encryption = encryption;
    }

    public String alg() {
        return parameterOf(integrity);
    }

    public String ealg() {
        return parameterOf(encryption);
    }

    int icvLength() {
        return encryption == Encryption.AES_GCM ? 16 : 12;
    }

    private static String parameterOf(Enum<?> algorithm) {
        return Ascii.toLowerCase(algorithm.name()).replace('_', '-');
    }
}
