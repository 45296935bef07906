package org.imstier.gateway.context;

import java.util.List;
import org.imstier.common.id.Apn;
import org.imstier.common.id.UeAddress;
import org.imstier.common.net.IpAddress;
import org.imstier.gateway.apn.PdpAddresses;
import org.imstier.gtp.extension.AddressClaim;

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
}
