package org.imstier.gtp.codec;

import static com.google.common.base.Preconditions.checkArgument;

import com.fasterxml.jackson.annotation.JsonValue;
import com.google.common.primitives.Ints;
import java.util.HexFormat;
import org.imstier.common.data.OctetWriter;
import org.imstier.common.data.Octets;

/** A tunnel endpoint identifier: chosen by the node that receives on it. */
public record Teid(@JsonValue long value) {
    /** The header's TEID when no tunnel is known (TS 29.060 8.2). */
    public static final Teid NONE = new Teid(0);

    public Teid {
        checkArgument(value >>> 32 == 0, "a TEID has 32 bits");
    }

    public static Teid decode(Octets value) {
        return new Teid(Integer.toUnsignedLong(Ints.fromByteArray(value.toByteArray())));
    }

    public Octets encode() {
        return new OctetWriter().u32(value).toOctets();
    }

    @Override
    public String toString() {
        return HexFormat.of().toHexDigits((int) value);
    }
}
