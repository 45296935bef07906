package org.imstier.diameter.base;

import static com.google.common.base.Preconditions.checkArgument;

import org.imstier.common.data.OctetReader;
import org.imstier.common.data.Octets;

/** The fixed part of a message (RFC 6733 3). */
public record Header(int flags, int commandCode, long applicationId, long hopByHop, long endToEnd) {
    static final int LENGTH = 20;
    static final int REQUEST = 0x80;
    static final int PROXIABLE = 0x40;
    static final int ERROR = 0x20;
    static final int RETRANSMITTED = 0x10;

    /** Reads the header alone, so that a message whose AVPs are broken can still be answered. */
    public static Header decode(Octets message) {
        OctetReader in = new OctetReader(message, () -> new IllegalArgumentException("the header is cut short"));
        int version = in.u8();
        checkArgument(version == 1, "version %s is not Diameter", version);
        in.skip(3);
        return new Header(in.u8(), (in.u8() << 16) | in.u16(), in.u32(), in.u32(), in.u32());
    }

    public boolean isRequest() {
        return (flags & REQUEST) != 0;
    }

    public boolean isRetransmitted() {
        return (flags & RETRANSMITTED) != 0;
    }

    public boolean isError() {
        return (flags & ERROR) != 0;
    }

    Header withFlags(int newFlags) {
        return new Header(newFlags, commandCode, applicationId, hopByHop, endToEnd);
    }
}
