package org.imstier.gateway;

import static com.google.common.base.Preconditions.checkArgument;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.imstier.common.id.Apn;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.net.IpAddress;
import org.imstier.common.net.IpPrefix;
import org.imstier.gateway.apn.AccessPoint;
import org.imstier.gateway.apn.AddressPool;
import org.imstier.policy.decision.AuthorizedQos;
import org.imstier.policy.decision.Bitrate;
import org.imstier.policy.decision.QosClass;
import org.imstier.service.Settings;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * @param address where GTP is served, and the GSN address that SGSNs are given
 * @param allowedPdfs the PDFs that a token may name
 * @param apns by the APN's network identifier
 */
@ConfigurationProperties(prefix = "tier.gateway", ignoreUnknownFields = false)
record GatewaySettings(
        @DefaultValue("127.0.0.2") IpAddress address,
        @DefaultValue Set<DiameterIdentity> allowedPdfs,
        @DefaultValue("3s") Duration t3Response,
        @DefaultValue("5") int n3Requests,
        @DefaultValue Map<String, ApnSettings> apns) {

    /**
     * @param pCscf the addresses that UEs are given in the PCO
     * @param bestEffortKbps the most that a context without a token may have, each way
     */
    record ApnSettings(
            IpPrefix ipv4Pool,
            @DefaultValue List<IpAddress> pCscf,
            @DefaultValue("256000") long bestEffortKbps) {
        ApnSettings {
            Settings.require(ipv4Pool, "tier.gateway.apns.NAME.ipv4-pool");
        }

        AccessPoint toAccessPoint(Apn apn) {
            Bitrate rate = new Bitrate(1000 * bestEffortKbps, 1000 * bestEffortKbps);
            return new AccessPoint(
                    apn, new AddressPool(ipv4Pool), pCscf, new AuthorizedQos(QosClass.INTERACTIVE_1, rate));
        }
    }

    GatewaySettings {
        checkArgument(!address.isUnspecified(), "tier.gateway.address must be one address, which SGSNs can reach");
        checkArgument(!apns.isEmpty(), "tier.gateway.apns must have at least one APN");
    }
}
