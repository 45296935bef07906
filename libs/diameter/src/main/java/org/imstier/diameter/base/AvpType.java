package org.imstier.diameter.base;

import org.imstier.common.data.OctetWriter;
import org.imstier.common.data.Octets;
import org.imstier.common.net.IpAddress;

/**
 * What names an AVP, and whether we send it with the M bit.
 *
 * @param vendor 0 for the IETF
 */
public record AvpType(String name, int code, long vendor, boolean mandatory) {
    public static final long IETF = 0;
    public static final long THREE_GPP = 10415;

    /** The enterprise number that RFC 5612 reserves for documentation. */
    public static final long OURS = 32473;

    /** One of our private AVPs. It has no M bit, so a standard peer ignores it. */
    public static AvpType ours(String name, int code) {
        return new AvpType(name, code, OURS, false);
    }

    public static AvpType ietf(String name, int code) {
        return new AvpType(name, code, IETF, true);
    }

    public static AvpType threeGpp(String name, int code) {
        return new AvpType(name, code, THREE_GPP, true);
    }

    public AvpType withoutMBit() {
        return new AvpType(name, code, vendor, false);
    }

    public Avp of(Octets data) {
        return new Avp(code, vendor, mandatory, data);
    }

    /** UTF8String, DiameterIdentity or IPFilterRule. */
    public Avp of(String text) {
        return of(Octets.utf8(text));
    }

    /** Unsigned32 or Enumerated. */
    public Avp of(long number) {
        return of(new OctetWriter(Integer.BYTES).u32(number).toOctets());
    }

    public Avp ofUnsigned64(long number) {
        return of(new OctetWriter().bits64(number).toOctets());
    }

    /** An Address, whose family is 1 for IPv4 and 2 for IPv6 (RFC 6733 4.3.1). */
    public Avp of(IpAddress address) {
        return of(new OctetWriter()
                .u16(address.isV4() ? 1 : 2)
                .put(address.octets())
                .toOctets());
    }

    public Avp of(Avps group) {
        return of(Codec.encode(group));
    }

    public boolean matches(Avp avp) {
        return avp.code() == code && avp.vendor() == vendor;
    }
}
