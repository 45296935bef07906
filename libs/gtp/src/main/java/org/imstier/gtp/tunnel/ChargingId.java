package org.imstier.gtp.tunnel;

import com.fasterxml.jackson.annotation.JsonValue;
import com.google.common.primitives.Ints;
import org.imstier.common.data.OctetWriter;
import org.imstier.common.data.Octets;

/** Identifies a context among all of its GGSN's (TS 29.060 7.7.26). */
public record ChargingId(@JsonValue long value) {
    static ChargingId decode(Octets value) {
        return new ChargingId(Integer.toUnsignedLong(Ints.fromByteArray(value.toByteArray())));
    }

    public Octets encode() {
        return new OctetWriter().u32(value).toOctets();
    }
}
