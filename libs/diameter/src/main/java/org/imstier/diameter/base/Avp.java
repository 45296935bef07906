package org.imstier.diameter.base;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.CharMatcher;
import org.imstier.common.data.Octets;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.net.IpAddress;

/** One AVP. Its readers throw {@link IllegalArgumentException} for data that is not of their type. */
public record Avp(int code, long vendor, boolean mandatory, Octets data) {

    private static final CharMatcher PADDING = CharMatcher.anyOf(" \t\0");

    public long unsigned32() {
        checkArgument(data.length() == 4, "it has %s octets, not 4", data.length());
        return data.number(0, 4);
    }

    public long unsigned64() {
        checkArgument(data.length() == 8, "it has %s octets, not 8", data.length());
        return data.number(0, 8);
    }

    /** An Unsigned32 that counts or numbers something small. */
    public int upTo(int max) {
        long value = unsigned32();
        checkArgument(value <= max, "%s is above %s", value, max);
        return (int) value;
    }

    public String text() {
        return data.toUtf8();
    }

    /** Text without the blanks and the closing NUL that some nodes put round a name. */
    public String name() {
        return PADDING.trimFrom(text());
    }

    public DiameterIdentity identity() {
        return new DiameterIdentity(text());
    }

    /** An Address, after its two octets of address family. */
    public IpAddress address() {
        checkArgument(data.length() > 2, "it has %s octets", data.length());
        return new IpAddress(data.slice(2, data.length()));
    }

    public Avps group() {
        return Codec.decodeGroup(data);
    }
}
