package org.imstier.gateway.context;

import java.util.List;
import org.imstier.common.data.Octets;
import org.imstier.common.id.Apn;
import org.imstier.common.id.UeAddress;
import org.imstier.common.net.IpAddress;
import org.imstier.gateway.apn.PdpAddresses;
import org.imstier.gtp.extension.AddressClaim;
import org.jspecify.annotations.Nullable;

/** What one UE has within an APN: an IPv4 address, or a /64. */
public record ApnAddress(Apn apn, UeAddress address) {
    public static ApnAddress of(Apn apn, IpAddress address) {
        return new ApnAddress(apn, UeAddress.of(address));
    }

    public static ApnAddress of(AddressClaim claim) {
        return of(claim.apn(), claim.address());
    }

    public static List<ApnAddress> allOf(PdpAddresses access) {
        return access.addresses().stream()
                .map(address -> of(access.apn(), address))
                .toList();
    }

    /** Each uplink packet is looked up by this. The default would also give a pool's addresses few different values. */
    @Override
    public int hashCode() {
        Octets octets = address.prefix().address().octets();
        int hash = apn.name().hashCode();
        for (int i = 0; i < octets.length(); i++) {
            hash = 257 * hash + octets.at(i);
        }
        return hash;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof ApnAddress that && address.equals(that.address) && apn.equals(that.apn);
    }
}
