package org.imstier.pcscf.registration;

/** Whether and how IPsec protects a REGISTER. */
public enum IntegrityProtection {
    NONE,
    /** The REGISTER is unprotected, and offers IPsec. */
    OFFERED,
    /** The REGISTER has come over the set that its challenge made. */
    TEMPORARY,
    /** The REGISTER has come over a set that an earlier one established. */
    ESTABLISHED
}
