package org.imstier.common.id;

import com.fasterxml.jackson.annotation.JsonValue;
import org.imstier.common.net.IpAddress;
import org.imstier.common.net.IpPrefix;

/** What the network gave a UE: an IPv4 address, or a whole IPv6 /64 (TS 23.060 9.2.1.1). */
public record UeAddress(@JsonValue IpPrefix prefix) implements SubscriberAlias {
    public UeAddress {
        prefix = new IpPrefix(prefix.address(), prefix.address().isV4() ? 32 : 64);
    }

    public static UeAddress of(IpAddress address) {
        return new UeAddress(IpPrefix.host(address));
    }

    @Override
    public String toString() {
        return prefix.toString();
    }
}
