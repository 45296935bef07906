package org.imstier.gateway.context;

import org.imstier.common.id.UeAddress;
import org.imstier.common.net.IpAddress;
import org.jspecify.annotations.Nullable;

/**
 * What makes a context one UE's part of a common context.
 *
 * @param shared null if the member has a tunnel of its own
 * @param control set if it has joined, with an address that it held, in a request that was not linked to that address
 */
public record Membership(
        CommonId common,
        IpAddress address,
        @Nullable SharedTunnel shared,
        @Nullable ControlTunnel control) {
    public boolean has(IpAddress other) {
        return UeAddress.of(address).prefix().contains(other);
    }
}
