package org.imstier.gateway.apn;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.primitives.Ints;
import java.util.BitSet;
import java.util.Optional;
import org.imstier.common.data.Octets;
import org.imstier.common.net.IpAddress;
import org.imstier.common.net.IpPrefix;

/** The IPv4 addresses of an APN. They are given out in turn, so a released one rests for as long as possible. */
public final class AddressPool {
    private static final int SHORTEST_PREFIX = 8;
    private static final int LONGEST_PREFIX = 30;

    private final IpPrefix range;
    private final int first;
    private final int size;
    private final BitSet taken = new BitSet();
    private int next;

    /** The range's network and broadcast addresses are not given out. */
    public AddressPool(IpPrefix range) {
        checkArgument(
                range.address().isV4() && range.length() >= SHORTEST_PREFIX && range.length() <= LONGEST_PREFIX,
                "a pool is an IPv4 range from /%s to /%s, not %s",
                SHORTEST_PREFIX,
                LONGEST_PREFIX,
                range);
        this.range = range;
        this.first = toInt(range.address()) + 1;
        this.size = (1 << (32 - range.length())) - 2;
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
        return Optional.of(new IpAddress(Octets.copyOf(Ints.toByteArray(first + index))));
    }

    /** @return false if the address is not the pool's, or is taken */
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

    private int indexOf(IpAddress address) {
        int index = range.contains(address) ? toInt(address) - first : -1;
        return index < size ? index : -1;
    }

    private static int toInt(IpAddress address) {
        return Ints.fromByteArray(address.octets().toByteArray());
    }
}
