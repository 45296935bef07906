package org.imstier.gateway;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.monitor.Monitor;
import org.imstier.common.net.IpAddress;
import org.imstier.common.net.IpPrefix;
import org.imstier.gateway.push.PushSettings;
import org.imstier.gtp.extension.Extensions;
import org.imstier.gtp.path.AllowList;
import org.imstier.gtp.path.PathSettings;
import org.imstier.gtp.path.Retransmission;
import org.imstier.service.settings.Settings;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * @param address where GTP is served
 * @param advertisedAddress the GSN address that SGSNs are given, if something translates it to {@code address}
 * @param allowedPdfs the PDFs that a token may name
 * @param allowedSgsns the only nodes that it exchanges GTP with
 * @param extensionPeers the SGSNs that may be sent our extensions before they have used one
 * @param waitTime how long it waits for an SGSN's response; null for T3-RESPONSE times N3-REQUESTS
 * @param responseTime how long an SGSN that has not said is taken to wait
 * @param apns by the APN's network identifier
 */
@ConfigurationProperties(prefix = "tier.gateway", ignoreUnknownFields = false)
record GatewaySettings(
        @DefaultValue("127.0.0.2") IpAddress address,
        @Nullable IpAddress advertisedAddress,
        @DefaultValue Set<DiameterIdentity> allowedPdfs,
        @DefaultValue List<IpPrefix> allowedSgsns,
        @DefaultValue List<IpPrefix> extensionPeers,
        @DefaultValue("3s") Duration t3Response,
        @DefaultValue("5") int n3Requests,
        @Nullable Duration waitTime,
        @DefaultValue("8s") Duration responseTime,
        @DefaultValue("32473") int enterpriseNumber,
        @DefaultValue("60s") Duration echoInterval,
        @DefaultValue("10m") Duration pathTimeout,
        @DefaultValue PushSettings push,
        @DefaultValue Map<String, ApnSettings> apns) {
    GatewaySettings {
        checkArgument(
                requireNonNullElse(advertisedAddress, address).isOfAHost(),
                "tier.gateway.advertised-address, or without it tier.gateway.address, must be one address, which SGSNs can reach");
        checkArgument(!apns.isEmpty(), "tier.gateway.apns must have at least one APN");
        Settings.requirePositive(requireNonNullElse(waitTime, responseTime), "tier.gateway.wait-time");
        Settings.requirePositive(responseTime, "tier.gateway.response-time");
        Settings.requirePositive(echoInterval, "tier.gateway.echo-interval");
        Settings.requirePositive(pathTimeout, "tier.gateway.path-timeout");
    }

    PathSettings paths() {
        Retransmission retransmission = new Retransmission(t3Response, n3Requests);
        return new PathSettings(
                retransmission,
                responseTime,
                requireNonNullElse(waitTime, retransmission.total()),
                new Extensions(enterpriseNumber),
                extensionPeers);
    }

    /** The gateway's address as SGSNs are given it. */
    IpAddress gsnAddress() {
        return requireNonNullElse(advertisedAddress, address);
    }

    AllowList allowList(Monitor monitor) {
        return new AllowList("tier.gateway.allowed-sgsns", allowedSgsns, monitor);
    }
}
