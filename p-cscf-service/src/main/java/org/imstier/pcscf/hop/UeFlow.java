package org.imstier.pcscf.hop;

import com.google.common.base.Strings;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.imstier.common.data.Octets;
import org.imstier.common.net.IpAddress;
import org.imstier.sip.message.SipRequest;
import org.imstier.sip.message.SipUri;
import org.imstier.sip.message.Transport;
import org.imstier.sip.proxy.Target;
import org.imstier.sip.transport.Hop;
import org.imstier.sip.transport.TransportAddress;
import org.jspecify.annotations.Nullable;

/** The transport, address and port that a UE sends from. Requests are tied to a registration by it, never by From. */
public record UeFlow(Transport transport, IpAddress address, int port) {
    private static final Pattern TOKEN = Pattern.compile("(udp|tcp|tls)-([0-9a-f]{8}|[0-9a-f]{32})-([0-9a-f]{4})");

    public static UeFlow of(TransportAddress source) {
        return new UeFlow(source.transport(), source.address(), source.port());
    }

    public static Optional<UeFlow> fromToken(@Nullable String token) {
        Matcher parts = TOKEN.matcher(Strings.nullToEmpty(token));
        if (!parts.matches() || parts.group(3).equals("0000")) {
            return Optional.empty();
        }
        return Optional.of(new UeFlow(
                Transport.valueOf(parts.group(1).toUpperCase(Locale.ROOT)),
                new IpAddress(Octets.fromHex(parts.group(2))),
                HexFormat.fromHexDigits(parts.group(3))));
    }

    /** The user part of our Path and Record-Route, by which the core leads us back to the UE (RFC 5626 5.2). */
    public String token() {
        return transport.parameter() + "-" + address.octets().toHex() + "-"
                + HexFormat.of().toHexDigits((short) port);
    }

    /**
     * Over this flow, whatever the Request-URI says. A handset that has closed its TCP connection is called at the port
     * of its contact, if that contact is at the flow's own address.
     */
    public Target target(SipRequest request) {
        Optional<SipUri> uri = transport == Transport.TCP ? SipUri.tryParse(request.uri()) : Optional.empty();
        Stream<Hop> reconnection = uri.flatMap(SipUri::peer).stream()
                .filter(contact -> contact.host().equals(address.toString()))
                .map(contact -> Hop.server(peer().withPort(contact.port())));
        return new Target(
                Target.Kind.USER_AGENT,
                Stream.concat(Stream.of(Hop.flow(peer())), reconnection).toList(),
                hop -> request);
    }

    @Override
    public String toString() {
        return peer().toString();
    }

    private TransportAddress peer() {
        return new TransportAddress(transport, address, port);
    }
}
