package org.imstier.gateway.apn;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.id.Apn;
import org.imstier.common.net.IpAddress;
import org.imstier.gateway.dhcp.DhcpClient;
import org.imstier.gateway.dhcp.DhcpLease;
import org.imstier.gtp.codec.Cause;
import org.imstier.gtp.codec.GtpException;
import org.imstier.gtp.element.EndUserAddress;
import org.imstier.gtp.tunnel.CreateRequest;
import org.jspecify.annotations.Nullable;

/** Where the addresses of one APN come from. It has a pool or a DHCP server for IPv4, a pool for IPv6, or both. */
public record AddressSources(
        Apn apn,
        @Nullable AddressPool ipv4,
        @Nullable DhcpClient dhcp,
        @Nullable AddressPool ipv6) {
    /** @param cause 128, or why a dual-stack request has got one family (TS 23.060 9.2.1) */
    public record Assignment(PdpAddresses access, Cause cause) {}

    /**
     * Takes the addresses that the UE asks for, or the next free ones. It takes all of them or none.
     *
     * @param kept those that are out of the pools for this UE already. The first of each family is used
     */
    public CompletableFuture<Assignment> allocate(CreateRequest.Primary request, List<IpAddress> kept) {
        Optional<IpAddress> keptV4 = kept.stream().filter(IpAddress::isV4).findFirst();
        Optional<IpAddress> keptV6 =
                kept.stream().filter(address -> !address.isV4()).findFirst();
        EndUserAddress asked = request.address();
        boolean v4 = asked.asksForIpv4() && (ipv4 != null || dhcp != null || keptV4.isPresent());
        boolean v6 = asked.asksForIpv6() && (ipv6 != null || keptV6.isPresent());
        Supplier<IpAddress> takeIpv6 = () -> keptV6.orElseGet(() -> take(requireNonNull(ipv6), asked.ipv6Address()));
        if (!v4 && !v6) {
            throw new GtpException(Cause.UNKNOWN_PDP_ADDRESS_OR_TYPE, "APN " + apn + " does not serve that PDP type");
        }
        Cause narrowed =
                asked.isDualStack() && v4 != v6 ? Cause.NEW_PDP_TYPE_DUE_TO_NETWORK_PREFERENCE : Cause.REQUEST_ACCEPTED;
        if (!v4) {
            return completedFuture(new Assignment(new PdpAddresses(apn, takeIpv6.get()), narrowed));
        }
        CompletableFuture<PdpAddresses> first = keptV4.map(address -> completedFuture(new PdpAddresses(apn, address)))
                .orElseGet(() -> takeIpv4(request));
        if (!v6 || !request.flags().dualAddressBearer()) {
            return first.thenApply(
                    access -> new Assignment(access, v6 ? Cause.NEW_PDP_TYPE_DUE_TO_SINGLE_ADDRESS_BEARER : narrowed));
        }
        return first.thenApply(access -> {
            try {
                return new Assignment(
                        new PdpAddresses(apn, access.address(), takeIpv6.get(), access.lease()), narrowed);
            } catch (GtpException refusal) {
                release(access, kept::contains);
                throw refusal;
            }
        });
    }

    /** Marks an address as taken: that of a recovered context, or the gateway's own. */
    @CanIgnoreReturnValue
    public boolean reserve(IpAddress address) {
        return poolOf(address).map(pool -> pool.take(address)).orElse(address.isV4() && dhcp != null);
    }

    public boolean isPooled(IpAddress address) {
        return poolOf(address).filter(pool -> pool.covers(address)).isPresent();
    }

    /** @param kept matches the addresses that stay out of the pools */
    void release(PdpAddresses access, Predicate<IpAddress> kept) {
        DhcpLease lease = access.lease();
        if (lease != null && dhcp != null) {
            dhcp.release(lease);
        }
        access.addresses().stream()
                .filter(kept.negate())
                .forEach(address -> poolOf(address).ifPresent(pool -> pool.release(address)));
    }

    private CompletableFuture<PdpAddresses> takeIpv4(CreateRequest.Primary request) {
        Optional<IpAddress> named = request.address().ipv4Address();
        if (dhcp == null) {
            return completedFuture(new PdpAddresses(apn, take(requireNonNull(ipv4), named)));
        }
        DhcpClient server = dhcp;
        return server.lease(request.imsi() + "/" + request.context().nsapi() + "@" + apn, named.orElse(null))
                .exceptionally(failure -> {
                    throw new GtpException(
                            Cause.ALL_DYNAMIC_ADDRESSES_OCCUPIED, "APN " + apn + ": " + Futures.describe(failure));
                })
                .thenApply(granted -> {
                    DhcpLease lease = granted.orElseThrow(() -> new GtpException(
                            Cause.ALL_DYNAMIC_ADDRESSES_OCCUPIED, "the DHCP server of APN " + apn + " has refused"));
                    if (named.isPresent() && !named.get().equals(lease.address())) {
                        server.release(lease);
                        throw notFree(named.get());
                    }
                    return new PdpAddresses(apn, lease.address(), null, lease);
                });
    }

    private IpAddress take(AddressPool pool, Optional<IpAddress> named) {
        if (named.isPresent() && !pool.take(named.get())) {
            throw notFree(named.get());
        }
        return named.or(pool::take)
                .orElseThrow(() ->
                        new GtpException(Cause.ALL_DYNAMIC_ADDRESSES_OCCUPIED, "a pool of APN " + apn + " is used up"));
    }

    private Optional<AddressPool> poolOf(IpAddress address) {
        return Optional.ofNullable(address.isV4() ? ipv4 : ipv6);
    }

    private GtpException notFree(IpAddress named) {
        return new GtpException(Cause.UNKNOWN_PDP_ADDRESS_OR_TYPE, named + " is not a free address of APN " + apn);
    }
}
