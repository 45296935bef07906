package org.imstier.pcscf;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNullElse;

import com.google.common.net.HostAndPort;
import java.net.InetSocketAddress;
import java.time.Clock;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.net.IpAddress;
import org.imstier.diameter.af.AfInterface;
import org.imstier.pcscf.call.CallPolicy;
import org.imstier.pcscf.call.EarlyMedia;
import org.imstier.pcscf.emergency.EmergencySettings;
import org.imstier.pcscf.hop.CoreDirectory;
import org.imstier.pcscf.ipsec.IpsecSettings;
import org.imstier.pcscf.pdf.AllowedPdf;
import org.imstier.pcscf.pdf.StaticRule;
import org.imstier.pcscf.pdf.UriRange;
import org.imstier.pcscf.pool.Pool;
import org.imstier.policy.media.MediaType;
import org.imstier.policy.sdp.DefaultRates;
import org.imstier.service.settings.Settings;
import org.imstier.sip.dns.ServerLocator;
import org.imstier.sip.message.SipPeer;
import org.imstier.sip.message.SipServer;
import org.imstier.sip.message.Transport;
import org.imstier.sip.transport.LocalEnd;
import org.imstier.sip.transport.LocalEnds;
import org.imstier.sip.transport.TransportAddress;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.convert.DurationUnit;

/** The settings of the P-CSCF. docs/reference/configuration.md describes each. */
@ConfigurationProperties(prefix = "tier.p-cscf", ignoreUnknownFields = false)
record PCscfSettings(
        @DefaultValue("127.0.0.1") List<IpAddress> address,
        @DefaultValue("5060") int port,
        @DefaultValue List<String> advertisedAddress,
        @Nullable Integer advertisedPort,
        @DefaultValue TlsSettings tls,
        @DefaultValue IpsecSettings ipsec,
        @DefaultValue EmergencySettings emergency,
        @DefaultValue List<SipServer> core,
        @DefaultValue List<SipServer> trusted,
        @DefaultValue List<String> dnsServers,

        @DefaultValue("3s") @DurationUnit(ChronoUnit.SECONDS)
        Duration failoverTimeout,

        @DefaultValue("500ms") Duration t1,

        @DefaultValue("30s") @DurationUnit(ChronoUnit.SECONDS)
        Duration keepAlive,

        @DefaultValue(Pool.DEFAULT) Pool pool,
        @Nullable DiameterIdentity visitedNetworkId,
        @DefaultValue("true") boolean regEvent,
        @DefaultValue("true") boolean signallingSessions,
        @DefaultValue("downlink") EarlyMedia earlyMedia,
        @DefaultValue Map<MediaType, Long> defaultKbps,
        @DefaultValue("12h") Duration maxCallDuration,
        @Nullable @DurationUnit(ChronoUnit.SECONDS) Duration sessionExpires,
        @DefaultValue("gq") AfInterface policyInterface,
        @Nullable DiameterIdentity policyRealm,
        @DefaultValue("refuse") CallPolicy.WithoutPolicy withoutPolicy,
        @DefaultValue List<AllowedPdf> allowedPdfs,
        @DefaultValue List<StaticRule> staticPdfs,
        @DefaultValue List<UriRange> pdfaddrToward) {
    /** The least session interval that RFC 4028 4 allows. */
    private static final Duration MIN_SESSION_EXPIRES = Duration.ofSeconds(90);

    private static final int DNS_PORT = 53;

    private static final Pattern HOST_NAME = Pattern.compile("(?i)[a-z0-9]([a-z0-9.-]*[a-z0-9])?");

    PCscfSettings {
        checkArgument(!core.isEmpty(), "tier.p-cscf.core must be set");
        checkArgument(
                advertisedAddress.size() <= address.size(),
                "tier.p-cscf.advertised-address has more values than tier.p-cscf.address");
        for (String host : advertisedAddress) {
            checkArgument(
                    IpAddress.tryParse(host).isPresent()
                            || HOST_NAME.matcher(host).matches(),
                    "tier.p-cscf.advertised-address: '%s' is not an address or a host name; a port goes in advertised-port",
                    host);
        }
        Settings.requirePositive(failoverTimeout, "tier.p-cscf.failover-timeout");
        Settings.requirePositive(t1, "tier.p-cscf.t1");
        checkArgument(keepAlive.toSeconds() > 0, "tier.p-cscf.keep-alive must be at least 1s");
        Settings.requirePositive(maxCallDuration, "tier.p-cscf.max-call-duration");
        checkArgument(
                sessionExpires == null || sessionExpires.compareTo(MIN_SESSION_EXPIRES) >= 0,
                "tier.p-cscf.session-expires must be at least 90s");
    }

    LocalEnds ends() {
        List<LocalEnd> ends = new ArrayList<>();
        for (int i = 0; i < address.size(); i++) {
            ends.add(end(i, Transport.UDP, port, advertisedPort));
            ends.add(end(i, Transport.TCP, port, advertisedPort));
            if (tls.isEnabled()) {
                ends.add(end(i, Transport.TLS, tls.port(), tls.advertisedPort()));
            }
        }
        return new LocalEnds(ends);
    }

    CoreDirectory coreDirectory(Clock clock) {
        Set<Transport> transports =
                ends().all().stream().map(end -> end.bound().transport()).collect(Collectors.toSet());
        return new CoreDirectory(
                Stream.of(core, trusted, emergency.eCscf())
                        .flatMap(List::stream)
                        .toList(),
                new ServerLocator(
                        dnsServers.stream().map(PCscfSettings::nameServer).toList(), transports),
                maxCallDuration,
                clock);
    }

    CallPolicy callPolicy() {
        return new CallPolicy(
                earlyMedia,
                new DefaultRates(defaultKbps),
                maxCallDuration,
                sessionExpires,
                withoutPolicy,
                pdfaddrToward);
    }

    private static InetSocketAddress nameServer(String text) {
        HostAndPort server = HostAndPort.fromString(text.strip());
        return IpAddress.tryParse(server.getHost())
                .orElseThrow(() -> new IllegalArgumentException(
                        "tier.p-cscf.dns-servers: '" + text + "' is not an IP address, with or without a port"))
                .withPort(server.getPortOrDefault(DNS_PORT));
    }

    private LocalEnd end(int index, Transport transport, int bound, @Nullable Integer advertised) {
        String host = index < advertisedAddress.size()
                ? advertisedAddress.get(index)
                : address.get(index).toString();
        return new LocalEnd(
                new TransportAddress(transport, address.get(index), bound),
                new SipPeer(transport, host, requireNonNullElse(advertised, bound)));
    }
}
