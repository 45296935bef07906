package org.imstier.common.id;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.List;
import java.util.stream.IntStream;
import org.imstier.common.net.IpAddress;
import org.imstier.common.net.IpPrefix;

/**
 * What the network gave a UE: an IPv4 address, or a whole IPv6 /64 (TS 23.060 9.2.1.1). With prefix delegation it is
 * shorter, down to /48.
 */
public record UeAddress(@JsonValue IpPrefix prefix) implements SubscriberAlias {
    public static final int SHORTEST_PREFIX = 48;

    private static final int LONGEST_PREFIX = 64;

    public UeAddress {
        boolean delegated = prefix.length() >= SHORTEST_PREFIX && prefix.length() < LONGEST_PREFIX;
        if (!delegated) {
            prefix = new IpPrefix(prefix.address(), prefix.address().isV4() ? 32 : LONGEST_PREFIX);
        }
    }

    public static UeAddress of(IpAddress address) {
        return new UeAddress(IpPrefix.host(address));
    }

    public boolean covers(IpPrefix other) {
        return other.length() >= prefix.length() && prefix.contains(other.address());
    }

    /** This, and each delegated prefix that it could be part of, longest first. */
    public List<UeAddress> enclosing() {
        return prefix.address().isV4()
                ? List.of(this)
                : IntStream.iterate(prefix.length(), length -> length >= SHORTEST_PREFIX, length -> length - 1)
                        .mapToObj(length -> new UeAddress(new IpPrefix(prefix.address(), length)))
                        .toList();
    }

    @Override
    public String toString() {
        return prefix.toString();
    }
}
