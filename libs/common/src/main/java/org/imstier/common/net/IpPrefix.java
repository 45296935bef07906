package org.imstier.common.net;

import static com.google.common.base.Preconditions.checkArgument;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import com.google.common.primitives.Ints;
import org.imstier.common.data.Octets;

/** A range of addresses. Bits beyond the length are cleared, so that equal ranges are equal values. */
public record IpPrefix(IpAddress address, int length) {
    public IpPrefix {
        checkArgument(
                length >= 0 && length <= address.bitLength(), "/%s is not a prefix length of %s", length, address);
        address = masked(address, length);
    }

    /** Reads {@code 192.0.2.0/24}, or a bare address as the range of that one host. */
    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    public static IpPrefix of(String text) {
        int slash = text.indexOf('/');
        if (slash < 0) {
            return host(IpAddress.of(text));
        }
        Integer length = Ints.tryParse(text.substring(slash + 1));
        if (length == null) {
            throw new IllegalArgumentException("'" + text + "' has no prefix length after its slash");
        }
        return new IpPrefix(IpAddress.of(text.substring(0, slash)), length);
    }

    public static IpPrefix host(IpAddress address) {
        return new IpPrefix(address, address.bitLength());
    }

    public boolean contains(IpAddress other) {
        if (other.isV4() != address.isV4()) {
            return false;
        }
        for (int i = 0; 8 * i < length; i++) {
            if ((other.octets().at(i) & maskOf(i, length)) != address.octets().at(i)) {
                return false;
            }
        }
        return true;
    }

    @JsonValue
    @Override
    public String toString() {
        return length == address.bitLength() ? address.toString() : address + "/" + length;
    }

    private static IpAddress masked(IpAddress address, int length) {
        if (length == address.bitLength()) {
            return address;
        }
        byte[] bytes = address.octets().toByteArray();
        for (int i = length / 8; i < bytes.length; i++) {
            bytes[i] &= (byte) maskOf(i, length);
        }
        return new IpAddress(Octets.owning(bytes));
    }

    private static int maskOf(int octet, int length) {
        return (0xFF00 >> Ints.constrainToRange(length - 8 * octet, 0, 8)) & 0xFF;
    }
}
