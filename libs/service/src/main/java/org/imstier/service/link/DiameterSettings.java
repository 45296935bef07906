package org.imstier.service.link;

import static com.google.common.base.Preconditions.checkArgument;

import java.time.Clock;
import java.time.Duration;
import java.util.List;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.net.IpAddress;
import org.imstier.common.net.IpPrefix;
import org.imstier.diameter.base.Origin;
import org.imstier.diameter.node.AllowedPeer;
import org.imstier.diameter.node.PeerAccess;
import org.imstier.diameter.node.Supervision;
import org.imstier.service.settings.Settings;
import org.imstier.store.redis.Redis;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.SslBundles;

/**
 * @param identity this node's Origin-Host; every replica needs its own
 * @param address the Host-IP-Address that it advertises, and where a master listens
 * @param timeout how long it waits for an answer
 * @param watchdog how long it waits between Device-Watchdog-Requests
 * @param master the master that it connects to; on a master, only the port counts, as the one to listen on
 * @param allowedPeers those that may connect to it
 * @param sslBundle turns TLS on, for all but the {@code plainPeers}
 */
@ConfigurationProperties(prefix = "tier.diameter", ignoreUnknownFields = false)
public record DiameterSettings(
        DiameterIdentity identity,
        @DefaultValue("ims.test") DiameterIdentity realm,
        @DefaultValue("127.0.0.1") IpAddress address,
        @DefaultValue("4s") Duration timeout,
        @DefaultValue("10s") Duration watchdog,
        @DefaultValue Master master,
        @DefaultValue List<AllowedPeer> allowedPeers,
        @Nullable String sslBundle,
        @DefaultValue List<IpPrefix> plainPeers) {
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

    public PeerAccess access(SslBundles bundles) {
        SslBundle bundle = sslBundle == null ? null : bundles.getBundle(sslBundle);
        // The JVM's own issuers would vouch for anybody who has a name.
        checkArgument(
                bundle == null
                        || (bundle.getStores().getKeyStore() != null
                                && bundle.getStores().getTrustStore() != null),
                "tier.diameter.ssl-bundle needs a keystore and a truststore");
        return new PeerAccess(allowedPeers, bundle == null ? null : bundle.createSslContext(), plainPeers);
    }
}
