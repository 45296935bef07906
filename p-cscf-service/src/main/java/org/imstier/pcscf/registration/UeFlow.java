package org.imstier.pcscf.registration;

import java.util.HexFormat;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.imstier.common.data.Octets;
import org.imstier.common.net.IpAddress;
import org.imstier.sip.message.SipPeer;
import org.imstier.sip.message.Transport;

/** The transport, address and port that a UE sends from. Requests are tied to a registration by it, never by From. */
public record UeFlow(Transport transport, IpAddress address, int port) {
    private static final Pattern TOKEN = Pattern.compile("(udp|tcp)-([0-9a-f]{8}|[0-9a-f]{32})-([0-9a-f]{4})");

    /** Empty for a peer that is known only by name. */
    public static Optional<UeFlow> of(SipPeer peer) {
        return IpAddress.tryParse(peer.host()).map(address -> new UeFlow(peer.transport(), address, peer.port()));
    }

    public static Optional<UeFlow> fromToken(String token) {
        Matcher parts = TOKEN.matcher(token);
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

    public SipPeer peer() {
        return new SipPeer(transport, address.toString(), port);
    }

    @Override
    public String toString() {
        return peer().toString();
    }
}
