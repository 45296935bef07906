package org.imstier.gtp.element;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.Optional;
import org.imstier.common.data.OctetReader;
import org.imstier.common.data.OctetWriter;
import org.imstier.common.data.Octets;
import org.imstier.common.net.IpAddress;

/**
 * The PDP type and address (TS 29.060 7.7.27).
 *
 * @param addresses empty when the UE asks for dynamic ones
 */
public record EndUserAddress(int organisation, int typeNumber, Octets addresses) {
    private static final int IETF = 1;
    private static final int IPV4 = 0x21;
    private static final int IPV4V6 = 0x8D;

    public static final EndUserAddress DYNAMIC_IPV4 = new EndUserAddress(IETF, IPV4, Octets.EMPTY);

    public static EndUserAddress ofIpv4(IpAddress address) {
        checkArgument(address.isV4(), "%s is not IPv4", address);
        return new EndUserAddress(IETF, IPV4, address.octets());
    }

    public static EndUserAddress decode(Octets value) {
        OctetReader in = new OctetReader(value, () -> new IllegalArgumentException("it has no PDP type"));
        EndUserAddress address = new EndUserAddress(in.u8() & 0x0F, in.u8(), in.rest());
        int length = address.addresses.length();
        checkArgument(!address.isIpv4() || length == 0 || length == 4, "an IPv4 address cannot have %s octets", length);
        return address;
    }

    public Octets encode() {
        return new OctetWriter()
                .u8(0xF0 | organisation)
                .u8(typeNumber)
                .put(addresses)
                .toOctets();
    }

    public boolean isIpv4() {
        return organisation == IETF && typeNumber == IPV4;
    }

    public boolean isDualStack() {
        return organisation == IETF && typeNumber == IPV4V6;
    }

    /** Empty where none is named; 0.0.0.0 is one more way to ask for a dynamic address. */
    public Optional<IpAddress> ipv4Address() {
        boolean present = (isIpv4() || isDualStack()) && (addresses.length() == 4 || addresses.length() == 20);
        return present
                ? Optional.of(new IpAddress(addresses.slice(0, 4))).filter(address -> !address.isUnspecified())
                : Optional.empty();
    }
}
