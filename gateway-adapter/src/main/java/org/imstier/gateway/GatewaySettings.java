package org.imstier.gateway;

import static com.google.common.base.Preconditions.checkArgument;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.net.IpAddress;
import org.imstier.common.net.IpPrefix;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * @param address where GTP is served, and the GSN address that SGSNs are given
 * @param allowedPdfs the PDFs that a token may name
 * @param extensionPeers the SGSNs that may be sent our extensions before they have used one
 * @param apns by the APN's network identifier
 */
@ConfigurationProperties(prefix = "tier.gateway", ignoreUnknownFields = false)
record GatewaySettings(
        @DefaultValue("127.0.0.2") IpAddress address,
        @DefaultValue Set<DiameterIdentity> allowedPdfs,
        @DefaultValue List<IpPrefix> extensionPeers,
        @DefaultValue("3s") Duration t3Response,
        @DefaultValue("5") int n3Requests,
        @DefaultValue Map<String, ApnSettings> apns) {
    GatewaySettings {
        checkArgument(!address.isUnspecified(), "tier.gateway.address must be one address, which SGSNs can reach");
        checkArgument(!apns.isEmpty(), "tier.gateway.apns must have at least one APN");
    }
}
