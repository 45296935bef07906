package org.imstier.gateway.apn;

import com.google.common.collect.Interner;
import com.google.common.collect.Interners;
import java.util.List;
import java.util.Optional;
import org.imstier.common.id.Apn;
import org.imstier.common.id.UeAddress;
import org.imstier.common.net.IpAddress;
import org.imstier.gateway.dhcp.DhcpLease;
import org.jspecify.annotations.Nullable;

/**
 * A UE's addresses within an APN. The pools of different APNs may overlap.
 *
 * @param address with IPv6, its /64 is the UE's
 * @param second the IPv6 address of a UE that has an IPv4 address too
 * @param lease set if the IPv4 address is a DHCP server's
 */
public record PdpAddresses(
        Apn apn,
        IpAddress address,
        @Nullable IpAddress second,
        @Nullable DhcpLease lease) {
    /** The UEs of an APN share its name. */
    private static final Interner<Apn> APNS = Interners.newWeakInterner();

    public PdpAddresses {
        apn = APNS.intern(apn);
    }

    public PdpAddresses(Apn apn, IpAddress address) {
        this(apn, address, null, null);
    }

    /** The UE's addresses, IPv4 first. */
    public List<IpAddress> addresses() {
        return second == null ? List.of(address) : List.of(address, second);
    }

    /** The UE's own address that {@code other} is, or shares its /64 with. */
    public Optional<IpAddress> find(IpAddress other) {
        IpAddress own = second == null || other.isV4() ? address : second;
        return (own.isV4() ? own.equals(other) : UeAddress.of(own).prefix().contains(other))
                ? Optional.of(own)
                : Optional.empty();
    }

    public Optional<IpAddress> ipv6() {
        return addresses().stream().filter(own -> !own.isV4()).findFirst();
    }

    public PdpAddresses with(DhcpLease renewed) {
        return new PdpAddresses(apn, address, second, renewed);
    }
}
