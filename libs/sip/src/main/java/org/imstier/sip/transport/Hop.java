package org.imstier.sip.transport;

import org.jspecify.annotations.Nullable;

/**
 * Where a message goes next.
 *
 * @param serverName what the certificate of a TLS server must be for; null where no connection may be opened
 * @param onlyIfLarge whether it is only for a request that is too long for UDP (RFC 3261 18.1.1)
 */
public record Hop(TransportAddress address, @Nullable String serverName, boolean onlyIfLarge) {
    public Hop(TransportAddress address, @Nullable String serverName) {
        this(address, serverName, false);
    }

    /** A node that listens at its address. */
    public static Hop server(TransportAddress address) {
        return new Hop(address, address.address().toString());
    }

    /** A peer that is reached only the way it came, as one behind a NAT is (RFC 5626 5.3). */
    public static Hop flow(TransportAddress address) {
        return new Hop(address, null);
    }

    public Hop forLargeRequests() {
        return new Hop(address, serverName, true);
    }

    @Override
    public String toString() {
        return address.toString();
    }
}
