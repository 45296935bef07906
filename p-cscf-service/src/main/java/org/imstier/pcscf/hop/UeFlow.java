package org.imstier.pcscf.hop;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.imstier.common.data.Memo;
import org.imstier.common.data.Octets;
import org.imstier.common.net.IpAddress;
import org.imstier.sip.message.SipPeer;
import org.imstier.sip.message.SipRequest;
import org.imstier.sip.message.SipUri;
import org.imstier.sip.message.Transport;
import org.imstier.sip.message.Via;
import org.imstier.sip.proxy.InboundRequest;
import org.imstier.sip.proxy.Target;
import org.imstier.sip.transport.Hop;
import org.imstier.sip.transport.Protection;
import org.imstier.sip.transport.TransportAddress;
import org.jspecify.annotations.Nullable;

/**
 * The transport, address and port that a UE sends from. Requests are tied to a registration by it, never by From.
 *
 * @param port with IPsec, the UE's protected server port, which stays when it authenticates again
 * @param listeningPort set if the UE receives UDP at another port than it sends from
 */
public record UeFlow(
        Transport transport,
        IpAddress address,
        int port,
        @Nullable Integer listeningPort,
        Security security) {
    private static final String ESP = "esp";
    private static final String PORT = "(?!0000)([0-9a-f]{4})";
    private static final Pattern TOKEN =
            Pattern.compile("(udp|tcp|tls|esp)-([0-9a-f]{8}|[0-9a-f]{32})-" + PORT + "(?:-" + PORT + ")?");

    /** A flow's token is in each request of its dialogs, and is read more than once. */
    private static final Memo<Optional<UeFlow>> TOKENS = new Memo<>(UeFlow::parse);

    /** What protects the flow below its transport. */
    public enum Security {
        NONE,
        /** With IPsec, UDP and TCP are one flow, whose transport is given as UDP. */
        IPSEC
    }

    public UeFlow {
        // Absent from what earlier releases stored.
        security = requireNonNullElse(security, Security.NONE);
    }

    public static UeFlow of(TransportAddress source) {
        Protection protection = source.protection();
        return protection == null
                ? new UeFlow(source.transport(), source.address(), source.port(), null, Security.NONE)
                : new UeFlow(Transport.UDP, source.address(), protection.serverPort(), null, Security.IPSEC);
    }

    /** A UE that is not behind a NAT and asks for no rport listens where its Via says (RFC 3261 18.2.2). */
    public static UeFlow of(InboundRequest request) {
        TransportAddress source = request.source();
        Via via = request.message().topVia();
        boolean listensElsewhere = source.transport() == Transport.UDP
                && !source.isProtected()
                && via.port() != source.port()
                && via.isSentBy(source.address())
                && !via.parameters().has("rport");
        return listensElsewhere
                ? new UeFlow(Transport.UDP, source.address(), source.port(), via.port(), Security.NONE)
                : of(source);
    }

    public static Optional<UeFlow> fromToken(@Nullable String token) {
        return token == null ? Optional.empty() : TOKENS.apply(token);
    }

    private static Optional<UeFlow> parse(String token) {
        Matcher parts = TOKEN.matcher(token);
        if (!parts.matches()) {
            return Optional.empty();
        }
        boolean ipsec = parts.group(1).equals(ESP);
        return Optional.of(new UeFlow(
                ipsec ? Transport.UDP : Transport.valueOf(parts.group(1).toUpperCase(Locale.ROOT)),
                new IpAddress(Octets.fromHex(parts.group(2))),
                HexFormat.fromHexDigits(parts.group(3)),
                parts.group(4) == null ? null : HexFormat.fromHexDigits(parts.group(4)),
                ipsec ? Security.IPSEC : Security.NONE));
    }

    /** The user part of our Path and Record-Route, by which the core leads us back to the UE (RFC 5626 5.2). */
    public String token() {
        return (isProtected() ? ESP : transport.parameter()) + "-"
                + address.octets().toHex() + "-" + hex(port) + (listeningPort == null ? "" : "-" + hex(listeningPort));
    }

    public boolean isProtected() {
        return security == Security.IPSEC;
    }

    public boolean isReachedAt(IpAddress host, int hostPort) {
        return address.equals(host) && peer().port() == hostPort;
    }

    /** Where the UE receives. */
    public TransportAddress peer() {
        return new TransportAddress(
                transport,
                address,
                requireNonNullElse(listeningPort, port),
                isProtected() ? Protection.at(port) : null);
    }

    /** A target at the flow's own address, whatever the Request-URI says. */
    public Target target(SipRequest request) {
        Optional<SipUri> uri = SipUri.tryParse(request.uri());
        // Behind a NAT, a UE's contact has another address, and only the flow itself leads to it.
        Optional<SipPeer> contact =
                uri.flatMap(SipUri::peer).filter(named -> named.host().equals(address.toString()));
        List<Hop> hops = switch (transport) {
            case UDP -> overUdp(contact);
            case TCP -> overTcp(contact);
            case TLS -> List.of(Hop.flow(peer()));
        };
        return new Target(Target.Kind.USER_AGENT, hops, hop -> request);
    }

    @Override
    public String toString() {
        return peer().withPort(port).toString();
    }

    /** A large request goes over TCP, and over UDP if that is refused (RFC 3261 18.1.1). */
    private List<Hop> overUdp(Optional<SipPeer> contact) {
        TransportAddress tcp = peer().over(Transport.TCP);
        if (!isProtected()) {
            return contact.isEmpty()
                    ? List.of(Hop.flow(peer()))
                    : List.of(Hop.server(tcp).forLargeRequests(), Hop.flow(peer()));
        }
        // The second is the connection that the UE has opened, for one that accepts none.
        return contact.filter(named -> named.transport() == Transport.TCP).isPresent()
                ? List.of(Hop.server(tcp), Hop.flow(tcp), Hop.flow(peer()))
                : List.of(Hop.server(tcp).forLargeRequests(), Hop.flow(tcp).forLargeRequests(), Hop.flow(peer()));
    }

    /**
     * A handset that has closed its connection is called at the port of its contact. One that used TCP only for a large
     * REGISTER may listen there on UDP alone, unless that port is just the one of the connection.
     */
    private List<Hop> overTcp(Optional<SipPeer> contact) {
        List<Hop> hops = new ArrayList<>(List.of(Hop.flow(peer())));
        contact.ifPresent(named -> {
            TransportAddress listening = peer().withPort(named.port());
            hops.add(Hop.server(listening));
            if (named.transport() == Transport.UDP && named.port() != port) {
                hops.add(Hop.flow(listening.over(Transport.UDP)));
            }
        });
        return hops;
    }

    private static String hex(int port) {
        return HexFormat.of().toHexDigits((short) port);
    }
}
