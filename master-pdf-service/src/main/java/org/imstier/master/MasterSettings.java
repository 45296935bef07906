package org.imstier.master;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNullElse;

import com.google.common.collect.Sets;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.diameter.base.Origin;
import org.imstier.diameter.node.NodeConfiguration;
import org.imstier.master.agent.RoutingAgent.AgentPolicy;
import org.imstier.policy.gateway.GatewayProfile;
import org.imstier.service.http.BearerKey;
import org.imstier.service.link.DiameterSettings;
import org.imstier.service.settings.Settings;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * @param pdfKey the key of the PDFs' REST interfaces, which replaces the caller's on the way there
 * @param restTimeout how long a PDF may take over a REST request
 * @param otherRealms those that it serves beside its own
 * @param advertisedHost where the other services reach its Diameter port
 */
@ConfigurationProperties(prefix = "tier.master", ignoreUnknownFields = false)
public record MasterSettings(
        BearerKey pdfKey,
        @DefaultValue("5s") Duration restTimeout,
        @DefaultValue Set<DiameterIdentity> otherRealms,
        @Nullable String advertisedHost,
        @DefaultValue List<Peer> peers,
        @DefaultValue TokenService tokenService) {
    /** @param key null if token-service has the PDFs' key */
    public record TokenService(
            @DefaultValue("http://127.0.0.1:18084") URI url,
            @Nullable BearerKey key) {}

    /** How a peer's requests get to their PDF. */
    enum Mode {
        PROXY,
        REDIRECT
    }

    /**
     * @param host set if the master is to connect to the peer
     * @param profile null to choose a gateway's by its capabilities exchange
     */
    record Peer(
            DiameterIdentity identity,
            @DefaultValue("proxy") Mode mode,
            @Nullable String host,
            @DefaultValue("3868") int port,
            @Nullable GatewayProfile profile) {
        Peer {
            Settings.require(identity, "tier.master.peers[].identity");
            checkArgument(
                    profile == null || mode == Mode.PROXY,
                    "tier.master.peers: the profile of %s would have no effect, since a redirected peer's requests do not pass the master",
                    identity);
        }
    }

    public MasterSettings {
        Settings.require(pdfKey, "tier.master.pdf-key");
        Settings.requirePositive(restTimeout, "tier.master.rest-timeout");
        checkArgument(
                advertisedHost == null || advertisedHost.matches("\\S+"),
                "tier.master.advertised-host is an address or a name");
    }

    AgentPolicy agentPolicy(Origin origin) {
        return new AgentPolicy(
                origin,
                Sets.union(otherRealms, Set.of(origin.realm())),
                peers.stream()
                        .filter(peer -> peer.mode() == Mode.REDIRECT)
                        .map(Peer::identity)
                        .collect(Collectors.toSet()));
    }

    Map<DiameterIdentity, GatewayProfile> gatewayProfiles() {
        return peers.stream()
                .filter(peer -> peer.profile() != null)
                .collect(Collectors.toMap(Peer::identity, Peer::profile, (first, last) -> last));
    }

    List<NodeConfiguration.Peer> outbound() {
        return peers.stream()
                .flatMap(peer -> Stream.ofNullable(peer.host())
                        .map(host -> new NodeConfiguration.Peer(peer.identity(), host, peer.port())))
                .toList();
    }

    /** A master that listens on every address can only give its name. */
    String hostFor(DiameterSettings diameter) {
        return requireNonNullElse(
                advertisedHost,
                (diameter.address().isUnspecified() ? diameter.identity() : diameter.address()).toString());
    }
}
