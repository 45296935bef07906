package org.imstier.common.data;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.Arrays;

/** Writes big-endian fields. A value that does not fit its field is an error, never cut short. */
public final class OctetWriter {
    private byte[] bytes;
    private int length;

    public OctetWriter() {
        this(32);
    }

    /** @param expected how many octets will be written; more may be */
    public OctetWriter(int expected) {
        bytes = new byte[expected];
    }

    @CanIgnoreReturnValue
    public OctetWriter u8(int value) {
        return number(value, 1);
    }

    @CanIgnoreReturnValue
    public OctetWriter u16(int value) {
        return number(value, 2);
    }

    @CanIgnoreReturnValue
    public OctetWriter u24(int value) {
        return number(value, 3);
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
        int start = length;
        zeros(octets.length());
        octets.copyTo(bytes, start);
        return this;
    }

    @CanIgnoreReturnValue
    public OctetWriter zeros(int count) {
        checkArgument(count >= 0, "there cannot be %s octets", count);
        length += count;
        if (length > bytes.length) {
            bytes = Arrays.copyOf(bytes, Math.max(length, 2 * bytes.length));
        }
        return this;
    }

    /** A full array need not be copied: whatever is written later goes into a new one. */
    public Octets toOctets() {
        return Octets.owning(length == bytes.length ? bytes : Arrays.copyOf(bytes, length));
    }

    private OctetWriter number(long value, int size) {
        checkArgument(value >>> (8 * size) == 0, "%s does not fit in %s octets", value, size);
        zeros(size);
        for (int i = 0; i < size; i++) {
            bytes[length - 1 - i] = (byte) (value >>> (8 * i));
        }
        return this;
    }
}
