package org.imstier.gtp.tunnel;

import com.google.common.collect.Interner;
import com.google.common.collect.Interners;
import org.imstier.common.net.IpAddress;
import org.imstier.gtp.codec.Teid;

/** Where a GSN receives a tunnel's datagrams. */
public record TunnelEnd(IpAddress address, Teid teid) {
    /** The few GSNs of a network have millions of tunnels, which share their addresses. */
    private static final Interner<IpAddress> ADDRESSES = Interners.newWeakInterner();

    public TunnelEnd {
        address = ADDRESSES.intern(address);
    }
}
