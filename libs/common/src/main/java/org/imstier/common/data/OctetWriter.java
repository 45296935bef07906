package org.imstier.common.data;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.ByteArrayOutputStream;

/** Writes big-endian fields. A value that does not fit its field is an error, never cut short. */
public final class OctetWriter {
    private final ByteArrayOutputStream out = new ByteArrayOutputStream();

    @CanIgnoreReturnValue
    public OctetWriter u8(int value) {
        return number(value, 1);
    }

    @CanIgnoreReturnValue
    public OctetWriter u16(int value) {
        return number(value, 2);
    }

    @CanIgnoreReturnValue
    public OctetWriter u32(long value) {
        return number(value, 4);
    }

    @CanIgnoreReturnValue
    public OctetWriter bits64(long value) {
        return u32(value >>> 32).u32(value & 0xFFFF_FFFFL);
    }

    @CanIgnoreReturnValue
    public OctetWriter put(Octets octets) {
        out.writeBytes(octets.toByteArray());
        return this;
    }

    @CanIgnoreReturnValue
    public OctetWriter zeros(int count) {
        out.writeBytes(new byte[count]);
        return this;
    }

    public Octets toOctets() {
        return Octets.copyOf(out.toByteArray());
    }

    private OctetWriter number(long value, int length) {
        checkArgument(value >>> (8 * length) == 0, "%s does not fit in %s octets", value, length);
        for (int shift = 8 * (length - 1); shift >= 0; shift -= 8) {
            out.write((int) (value >>> shift));
        }
        return this;
    }
}
