package org.imstier.gtp.element;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.imstier.common.data.OctetReader;
import org.imstier.common.data.OctetWriter;
import org.imstier.common.data.Octets;
import org.imstier.common.net.IpAddress;

/**
 * The PDP type and address (TS 29.060 7.7.27), and the common type of docs/reference/wire-extensions.md.
 *
 * @param addresses empty, or zero, when the UE asks for dynamic ones
 */
public record EndUserAddress(int organisation, int typeNumber, Octets addresses) {
    private static final int IETF = 1;
    private static final int COMMON = 0x00;
    private static final int IPV4 = 0x21;
    private static final int IPV6 = 0x57;
    private static final int IPV4V6 = 0x8D;
    private static final Octets IPV4_IN_COMMON = Octets.fromHex("ff".repeat(12));

    public static final EndUserAddress DYNAMIC_IPV4 = new EndUserAddress(IETF, IPV4, Octets.EMPTY);
    public static final EndUserAddress DYNAMIC_IPV6 = new EndUserAddress(IETF, IPV6, Octets.EMPTY);
    public static final EndUserAddress DYNAMIC_DUAL_STACK = new EndUserAddress(IETF, IPV4V6, Octets.EMPTY);

    public static EndUserAddress ofIpv4(IpAddress address) {
        checkArgument(address.isV4(), "%s is not IPv4", address);
        return of(List.of(address));
    }

    /** @param addresses one, or an IPv4 and then an IPv6 address */
    public static EndUserAddress of(List<IpAddress> addresses) {
        OctetWriter out = new OctetWriter();
        addresses.forEach(address -> out.put(address.octets()));
        int single = addresses.get(0).isV4() ? IPV4 : IPV6;
        return new EndUserAddress(IETF, addresses.size() == 1 ? single : IPV4V6, out.toOctets());
    }

    /** @param address the unspecified one of its family asks for a dynamic address */
    public static EndUserAddress common(IpAddress address) {
        return new EndUserAddress(
                IETF,
                COMMON,
                new OctetWriter()
                        .put(address.isV4() ? IPV4_IN_COMMON : Octets.EMPTY)
                        .put(address.octets())
                        .toOctets());
    }

    public static EndUserAddress decode(Octets value) {
        OctetReader in = new OctetReader(value, () -> new IllegalArgumentException("it has no PDP type"));
        EndUserAddress address = new EndUserAddress(in.u8() & 0x0F, in.u8(), in.rest());
        int length = address.addresses.length();
        Set<Integer> lengths = switch (address.organisation == IETF ? address.typeNumber : -1) {
            case COMMON -> Set.of(16);
            case IPV4 -> Set.of(0, 4);
            case IPV6 -> Set.of(0, 16);
            case IPV4V6 -> Set.of(0, 4, 16, 20);
            default -> Set.of(length);
        };
        checkArgument(lengths.contains(length), "an address of that PDP type cannot have %s octets", length);
        return address;
    }

    public Octets encode() {
        return new OctetWriter()
                .u8(0xF0 | organisation)
                .u8(typeNumber)
                .put(addresses)
                .toOctets();
    }

    /** The same type with address zero, for an address that is given later (TS 23.060 9.2.2.1). */
    public EndUserAddress zeroed() {
        return new EndUserAddress(
                organisation,
                typeNumber,
                new OctetWriter().zeros(addresses.length()).toOctets());
    }

    public boolean isCommon() {
        return is(COMMON);
    }

    public boolean isDualStack() {
        return is(IPV4V6);
    }

    public boolean asksForIpv4() {
        return is(IPV4)
                || isDualStack()
                || (isCommon() && addresses.slice(0, IPV4_IN_COMMON.length()).equals(IPV4_IN_COMMON));
    }

    public boolean asksForIpv6() {
        return is(IPV6) || isDualStack() || (isCommon() && !asksForIpv4());
    }

    /** The IPv4 address that this element names, if any. */
    public Optional<IpAddress> ipv4Address() {
        int from = isCommon() ? IPV4_IN_COMMON.length() : 0;
        return asksForIpv4() && (isCommon() || addresses.length() % 16 == 4) ? named(from, from + 4) : Optional.empty();
    }

    public Optional<IpAddress> ipv6Address() {
        return asksForIpv6() && addresses.length() >= 16
                ? named(addresses.length() - 16, addresses.length())
                : Optional.empty();
    }

    /** The addresses that this element names, IPv4 first. */
    public List<IpAddress> named() {
        return Stream.concat(ipv4Address().stream(), ipv6Address().stream()).toList();
    }

    private Optional<IpAddress> named(int from, int to) {
        return Optional.of(new IpAddress(addresses.slice(from, to))).filter(address -> !address.isUnspecified());
    }

    private boolean is(int type) {
        return organisation == IETF && typeNumber == type;
    }
}
