package org.imstier.gateway.userplane;

import org.imstier.common.data.Octets;
import org.imstier.common.net.IpAddress;
import org.imstier.common.net.IpPrefix;
import org.jspecify.annotations.Nullable;

/** An {@link IpPrefix} in one flat object. */
record AddressMask(int octets, long high, long highMask, long low, long lowMask) {
    private static final AddressMask ANY = new AddressMask(0, 0, 0, 0, 0);

    /** @param prefix null matches any address, of either family */
    static AddressMask of(@Nullable IpPrefix prefix) {
        if (prefix == null) {
            return ANY;
        }
        Octets address = prefix.address().octets();
        return new AddressMask(
                address.length(),
                word(address, 0),
                mask(prefix.length()),
                word(address, Long.BYTES),
                mask(prefix.length() - Long.SIZE));
    }

    boolean contains(IpAddress address) {
        Octets other = address.octets();
        return octets == 0
                || (other.length() == octets
                        && (word(other, 0) & highMask) == high
                        && (word(other, Long.BYTES) & lowMask) == low);
    }

    /** Eight octets, with zeros beyond the end. */
    private static long word(Octets address, int from) {
        long word = 0;
        for (int i = from; i < Math.min(address.length(), from + Long.BYTES); i++) {
            word |= (long) address.at(i) << (Long.SIZE - Byte.SIZE * (i - from + 1));
        }
        return word;
    }

    private static long mask(int bits) {
        return bits <= 0 ? 0 : -1L << Math.max(0, Long.SIZE - bits);
    }
}
