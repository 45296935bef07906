package org.imstier.pcscf.registration;

/** How a REGISTER stands to IPsec. */
public enum IntegrityProtection {
    NONE,
    /** It is unprotected, and offers IPsec. */
    OFFERED,
    /** It has come over the set that its challenge made. */
    TEMPORARY,
    /** It has come over a set that an earlier REGISTER established. */
    ESTABLISHED
}
