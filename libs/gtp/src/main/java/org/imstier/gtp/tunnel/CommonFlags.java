package org.imstier.gtp.tunnel;

import static com.google.common.base.Preconditions.checkArgument;

import org.imstier.common.data.Octets;

/** The flags of an SGSN's request that the gateway acts on (TS 29.060 7.7.48). */
public record CommonFlags(boolean dualAddressBearer, boolean networkRequestSupport) {
    public static final CommonFlags NONE = new CommonFlags(false, false);

    private static final int DUAL_ADDRESS_BEARER = 0x80;
    private static final int NRSN = 0x20;

    static CommonFlags decode(Octets value) {
        checkArgument(!value.isEmpty(), "it is empty");
        return new CommonFlags((value.at(0) & DUAL_ADDRESS_BEARER) != 0, (value.at(0) & NRSN) != 0);
    }

    Octets encode() {
        return Octets.of((dualAddressBearer ? DUAL_ADDRESS_BEARER : 0) | (networkRequestSupport ? NRSN : 0));
    }
}
