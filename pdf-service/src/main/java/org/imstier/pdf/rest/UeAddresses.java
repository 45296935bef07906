package org.imstier.pdf.rest;

import org.imstier.common.id.UeAddress;
import org.imstier.common.net.IpAddress;
import org.imstier.common.net.IpPrefix;
import org.imstier.service.api.UeBody;
import org.imstier.service.http.Inputs;
import org.jspecify.annotations.Nullable;

/** Refuses what cannot be a UE's address, and would otherwise be cut down to one. */
final class UeAddresses {
    private UeAddresses() {}

    static UeBody checked(UeBody ue) {
        check("ue.address", ue.address());
        check("ue.secondAddress", ue.secondAddress());
        return ue;
    }

    private static void check(String field, @Nullable String text) {
        IpPrefix prefix = Inputs.optional(field, text, given -> IpPrefix.of(given.strip()));
        if (prefix == null) {
            return;
        }
        IpAddress address = prefix.address();
        int shortest = address.isV4() ? address.bitLength() : UeAddress.SHORTEST_PREFIX;
        if (prefix.length() < shortest
                || address.isUnspecified()
                || address.toInetAddress().isMulticastAddress()) {
            throw Inputs.bad(field + " is wrong: '" + text + "' is neither a host's address nor an IPv6 prefix of /"
                    + UeAddress.SHORTEST_PREFIX + " or longer");
        }
    }
}
