package org.imstier.common.data;

import java.util.function.Supplier;

/** Reads big-endian fields, and reports running out of octets as the caller's own protocol error. */
public final class OctetReader {
    private final Octets octets;
    private final Supplier<? extends RuntimeException> truncated;
    private int position;

    public OctetReader(Octets octets, Supplier<? extends RuntimeException> truncated) {
        this.octets = octets;
        this.truncated = truncated;
    }

    public int position() {
        return position;
    }

    public int remaining() {
        return octets.length() - position;
    }

    public boolean hasRemaining() {
        return remaining() > 0;
    }

    public int u8() {
        return (int) number(1);
    }

    public int u16() {
        return (int) number(2);
    }

    public long u32() {
        return number(4);
    }

    /** The next 64 bits, as a two's complement number. */
    public long bits64() {
        return number(8);
    }

    public Octets take(int length) {
        skip(length);
        return octets.slice(position - length, position);
    }

    public Octets rest() {
        return take(remaining());
    }

    public void skip(int length) {
        if (length < 0 || length > remaining()) {
            throw truncated.get();
        }
        position += length;
    }

    private long number(int length) {
        skip(length);
        return octets.number(position - length, length);
    }
}
