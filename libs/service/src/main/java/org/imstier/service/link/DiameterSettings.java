package org.imstier.service.link;

import static com.google.common.base.Preconditions.checkArgument;

import java.time.Clock;
import java.time.Duration;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.net.IpAddress;
import org.imstier.diameter.base.Origin;
import org.imstier.diameter.node.Supervision;
import org.imstier.service.Settings;
import org.imstier.store.redis.Redis;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * @param identity this node's Origin-Host; every replica needs its own
 * @param address the Host-IP-Address that it advertises, and where a master listens
 * @param timeout how long it waits for an answer
 * @param watchdog how long it waits between Device-Watchdog-Requests
 * @param master the master that it connects to; on a master, only the port counts, as the one to listen on
 */
@ConfigurationProperties(prefix = "tier.diameter", ignoreUnknownFields = false)
public record DiameterSettings(
        DiameterIdentity identity,
        @DefaultValue("ims.test") DiameterIdentity realm,
        @DefaultValue("127.0.0.1") IpAddress address,
        @DefaultValue("4s") Duration timeout,
        @DefaultValue("10s") Duration watchdog,
        @DefaultValue Master master) {
    /** RFC 3539 3.4.1. */
    private static final Duration SHORTEST_WATCHDOG = Duration.ofSeconds(6);

    /** Where the master is. */
    public record Master(
            @DefaultValue("master.ims.test") DiameterIdentity identity,
            @DefaultValue("127.0.0.1") String host,
            @DefaultValue("3868") int port) {}

    public DiameterSettings {
        Settings.require(identity, "tier.diameter.identity");
        Settings.requirePositive(timeout, "tier.diameter.timeout");
        checkArgument(watchdog.compareTo(SHORTEST_WATCHDOG) >= 0, "tier.diameter.watchdog must be at least 6s");
    }

    public Origin origin() {
        return new Origin(identity, realm);
    }

    public Supervision supervision(Redis redis, Clock clock) {
        return new Supervision(watchdog, OriginStateId.load(redis, identity, clock));
    }
}
