package org.imstier.gateway.apn;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.net.InetAddresses;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.math.BigInteger;
import java.util.BitSet;
import java.util.Optional;
import org.imstier.common.net.IpAddress;
import org.imstier.common.net.IpPrefix;

/**
 * The IPv4 addresses of an APN, or its IPv6 /64s. They are given out in turn, so a released one rests for as long as
 * possible.
 */
public final class AddressPool {
    private static final int MOST_BITS = 24;
    private static final int INTERFACE_BITS = 64;

    /** The UE makes its link-local address from this id. The gateway's is fe80::1 (TS 23.060 9.2.1.1). */
    private static final BigInteger INTERFACE_ID = BigInteger.TWO;

    private final IpPrefix range;
    private final int shift;
    private final int size;
    private final BitSet taken = new BitSet();
    private int next;

    /** The first address or /64 is not given out, nor IPv4's broadcast address, nor more than 2^24 of either. */
    public AddressPool(IpPrefix range) {
        boolean v4 = range.address().isV4();
        int bits = (v4 ? 32 : INTERFACE_BITS) - range.length();
        checkArgument(
                v4 ? bits >= 2 && bits <= MOST_BITS : bits >= 1,
                "a pool is an IPv4 range from /8 to /30, or an IPv6 range up to /63, not %s",
                range);
        this.range = range;
        this.shift = v4 ? 0 : INTERFACE_BITS;
        this.size = (1 << Math.min(bits, MOST_BITS)) - (v4 ? 2 : 1);
    }

    /** Empty when every address is taken. */
    public synchronized Optional<IpAddress> take() {
        int index = taken.nextClearBit(next);
        if (index >= size) {
            index = taken.nextClearBit(0);
        }
        if (index >= size) {
            return Optional.empty();
        }
        taken.set(index);
        next = index + 1;
        BigInteger address =
                numberOf(range.address()).add(BigInteger.valueOf(index + 1L).shiftLeft(shift));
        return Optional.of(IpAddress.of(
                shift == 0
                        ? InetAddresses.fromIPv4BigInteger(address)
                        : InetAddresses.fromIPv6BigInteger(address.add(INTERFACE_ID))));
    }

    /** @return false if the address is not the pool's, or is taken */
    @CanIgnoreReturnValue
    public synchronized boolean take(IpAddress address) {
        int index = indexOf(address);
        if (index < 0 || taken.get(index)) {
            return false;
        }
        taken.set(index);
        return true;
    }

    public synchronized void release(IpAddress address) {
        int index = indexOf(address);
        if (index >= 0) {
            taken.clear(index);
        }
    }

    public int size() {
        return size;
    }

    public synchronized int used() {
        return taken.cardinality();
    }

    boolean covers(IpAddress address) {
        return range.contains(address);
    }

    private int indexOf(IpAddress address) {
        if (!range.contains(address)) {
            return -1;
        }
        BigInteger place = numberOf(address).subtract(numberOf(range.address())).shiftRight(shift);
        return place.compareTo(BigInteger.valueOf(size)) <= 0 ? place.intValue() - 1 : -1;
    }

    private static BigInteger numberOf(IpAddress address) {
        return new BigInteger(1, address.octets().toByteArray());
    }
}
