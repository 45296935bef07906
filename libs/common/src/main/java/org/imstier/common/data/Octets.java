package org.imstier.common.data;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import com.google.common.hash.Hashing;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Objects;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** An immutable octet string. It prints, and is stored, as hexadecimal. */
public final class Octets {
    public static final Octets EMPTY = new Octets(new byte[0]);

    private final byte[] bytes;

    private Octets(byte[] bytes) {
        this.bytes = bytes;
    }

    public static Octets copyOf(byte[] bytes) {
        return new Octets(bytes.clone());
    }

    /** Wraps an array without copying it. Nobody may change the array afterwards. */
    public static Octets owning(byte[] bytes) {
        return new Octets(bytes);
    }

    /** Takes the low eight bits of each value. */
    public static Octets of(int... values) {
        byte[] bytes = new byte[values.length];
        for (int i = 0; i < values.length; i++) {
            bytes[i] = (byte) values[i];
        }
        return new Octets(bytes);
    }

    @JsonCreator
    public static Octets fromHex(String hex) {
        return new Octets(HexFormat.of().parseHex(hex));
    }

    public static Octets utf8(String text) {
        return new Octets(text.getBytes(UTF_8));
    }

    public static Octets random(int length, RandomGenerator random) {
        byte[] bytes = new byte[length];
        random.nextBytes(bytes);
        return new Octets(bytes);
    }

    public int length() {
        return bytes.length;
    }

    public boolean isEmpty() {
        return bytes.length == 0;
    }

    /** The octet at {@code index}, unsigned. */
    public int at(int index) {
        return Byte.toUnsignedInt(bytes[index]);
    }

    /** Up to eight octets from {@code index} on, as a big-endian number. */
    public long number(int index, int length) {
        long value = 0;
        for (int i = index; i < index + length; i++) {
            value = (value << 8) | (bytes[i] & 0xFF);
        }
        return value;
    }

    /** A 64-bit hash that is the same in every process. */
    public long fingerprint() {
        return Hashing.farmHashFingerprint64().hashBytes(bytes).asLong();
    }

    public Octets slice(int from, int to) {
        Objects.checkFromToIndex(from, to, bytes.length);
        return new Octets(Arrays.copyOfRange(bytes, from, to));
    }

    public byte[] toByteArray() {
        return Arrays.copyOf(bytes, bytes.length);
    }

    public ByteBuffer asByteBuffer() {
        return ByteBuffer.wrap(bytes).asReadOnlyBuffer();
    }

    void copyTo(byte[] target, int offset) {
        System.arraycopy(bytes, 0, target, offset, bytes.length);
    }

    public String toUtf8() {
        return new String(bytes, UTF_8);
    }

    @JsonValue
    public String toHex() {
        return HexFormat.of().formatHex(bytes);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Octets that && Arrays.equals(bytes, that.bytes);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(bytes);
    }

    @Override
    public String toString() {
        return toHex();
    }
}
