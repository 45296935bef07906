package org.imstier.gateway;

import static com.google.common.base.Preconditions.checkArgument;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import org.imstier.common.id.Apn;
import org.imstier.common.net.IpAddress;
import org.imstier.common.net.IpPrefix;
import org.imstier.gateway.apn.AccessPoint;
import org.imstier.gateway.apn.AddressPool;
import org.imstier.gateway.apn.AddressSources;
import org.imstier.gateway.apn.DscpTable;
import org.imstier.gateway.dhcp.DhcpClient;
import org.imstier.gateway.tun.InterfaceAddress;
import org.imstier.policy.decision.AuthorizedQos;
import org.imstier.policy.decision.Bitrate;
import org.imstier.policy.decision.QosClass;
import org.imstier.service.settings.Settings;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * One APN. docs/reference/configuration.md describes each setting.
 *
 * @param pCscf the addresses that UEs are given in the PCO
 * @param bestEffortKbps the most that a context without a token may have, each way
 */
record ApnSettings(
        @Nullable IpPrefix ipv4Pool,
        @Nullable Dhcp dhcp,
        @Nullable IpPrefix ipv6Pool,
        @Nullable Tun tun,
        @DefaultValue List<IpAddress> pCscf,
        @DefaultValue("256000") long bestEffortKbps,
        @DefaultValue("separate") Tunnels commonTunnels,
        @DefaultValue Dscp dscp,
        @DefaultValue("0s") Duration retention,
        @DefaultValue List<IpPrefix> homeAgents) {
    private static final String PREFIX = "tier.gateway.apns.NAME.";

    /** Whether the members of a common context have a tunnel each, or share one for each SGSN. */
    enum Tunnels {
        SEPARATE,
        SHARED
    }

    /** @param relayAddress the gateway's own, by which the server chooses the range, and to which it replies */
    record Dhcp(
            IpAddress server,
            IpAddress relayAddress,
            @DefaultValue("67") int port) {
        Dhcp {
            Settings.require(server, PREFIX + "dhcp.server");
            Settings.require(relayAddress, PREFIX + "dhcp.relay-address");
            checkArgument(server.isV4() && relayAddress.isV4(), "%sdhcp takes IPv4 addresses", PREFIX);
        }

        InetSocketAddress relay() {
            return relayAddress.withPort(port);
        }
    }

    /** The device toward the packet network. */
    record Tun(String device, @DefaultValue List<InterfaceAddress> addresses) {
        Tun {
            Settings.require(device, PREFIX + "tun.device");
        }
    }

    /** See {@link DscpTable}. */
    record Dscp(
            @DefaultValue("46") int ef,
            @Nullable Integer af,
            @DefaultValue("0") int bestEffort) {}

    ApnSettings {
        checkArgument(
                ipv4Pool != null || dhcp != null || ipv6Pool != null,
                "%sipv4-pool, dhcp or ipv6-pool must be set",
                PREFIX);
        checkArgument(ipv4Pool == null || dhcp == null, "%sipv4-pool and dhcp exclude each other", PREFIX);
        checkArgument(ipv4Pool == null || ipv4Pool.address().isV4(), "%sipv4-pool is not IPv4", PREFIX);
        checkArgument(ipv6Pool == null || !ipv6Pool.address().isV4(), "%sipv6-pool is not IPv6", PREFIX);
        checkArgument(!retention.isNegative(), "%sretention cannot be negative", PREFIX);
    }

    AccessPoint toAccessPoint(Apn apn, Function<Dhcp, DhcpClient> dhcpClients) {
        AddressSources addresses = new AddressSources(
                apn,
                ipv4Pool == null ? null : new AddressPool(ipv4Pool),
                dhcp == null ? null : dhcpClients.apply(dhcp),
                ipv6Pool == null ? null : new AddressPool(ipv6Pool));
        if (tun != null) {
            tun.addresses().forEach(own -> addresses.reserve(own.address()));
        }
        Bitrate rate = new Bitrate(1000 * bestEffortKbps, 1000 * bestEffortKbps);
        return new AccessPoint(
                addresses,
                pCscf,
                new AuthorizedQos(QosClass.INTERACTIVE_1, rate),
                commonTunnels == Tunnels.SHARED,
                new DscpTable(dscp.ef(), dscp.af(), dscp.bestEffort()),
                retention,
                homeAgents);
    }
}
