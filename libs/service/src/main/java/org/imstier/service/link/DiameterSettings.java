package org.imstier.service.link;

import java.time.Duration;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.net.IpAddress;
import org.imstier.diameter.base.Origin;
import org.imstier.service.Settings;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * @param identity this node's Origin-Host; every replica needs its own
 * @param address the Host-IP-Address that it advertises, and where a master listens
 * @param timeout how long it waits for an answer
 * @param master the master that it connects to; on a master, only the port counts, as the one to listen on
 */
@ConfigurationProperties(prefix = "tier.diameter", ignoreUnknownFields = false)
public record DiameterSettings(
        DiameterIdentity identity,
        @DefaultValue("ims.test") DiameterIdentity realm,
        @DefaultValue("127.0.0.1") IpAddress address,
        @DefaultValue("4s") Duration timeout,
        @DefaultValue Master master) {

    /** Where the master is. */
    public record Master(
            @DefaultValue("master.ims.test") DiameterIdentity identity,
            @DefaultValue("127.0.0.1") String host,
            @DefaultValue("3868") int port) {}

    public DiameterSettings {
        Settings.require(identity, "tier.diameter.identity");
        Settings.requirePositive(timeout, "tier.diameter.timeout");
    }

    public Origin origin() {
        return new Origin(identity, realm);
    }
}
