package org.imstier.gateway.context;

import java.util.List;
import org.imstier.common.data.Octets;
import org.imstier.common.id.Apn;
import org.imstier.common.net.IpAddress;
import org.imstier.gateway.apn.Access;

/** A {@link Place} in one flat object, because each packet looks one up, and each pointer costs a cache miss. */
public record AddressKey(Apn apn, boolean ipv4, long prefix) {
    public static AddressKey of(Apn apn, IpAddress address) {
        Octets octets = address.octets();
        long prefix = 0;
        for (int i = 0; i < Math.min(octets.length(), Long.BYTES); i++) {
            prefix = (prefix << Byte.SIZE) | octets.at(i);
        }
        return new AddressKey(apn, address.isV4(), prefix);
    }

    public static List<AddressKey> allOf(Access access) {
        return access.addresses().stream()
                .map(address -> of(access.apn(), address))
                .toList();
    }
}
