package org.imstier.sip.message;

import static java.util.Objects.requireNonNullElse;

import org.jspecify.annotations.Nullable;

/**
 * A server as a setting names it. DNS says what the URI leaves open (RFC 3263 4).
 *
 * @param host an address in its canonical text, or a name in lower case
 */
public record SipServer(
        @Nullable Transport transport,
        String host,
        @Nullable Integer port) {
    /** Reads {@code sip:HOST[:PORT][;transport=tcp]}. */
    public static SipServer of(String uri) {
        SipPeer peer = SipPeer.of(uri);
        SipUri given = SipUri.tryParse(uri.strip()).orElseThrow();
        return new SipServer(given.transport() == null ? null : peer.transport(), peer.host(), given.port());
    }

    /** This server with the default transport and port for what its URI leaves open. */
    public SipPeer toPeer() {
        Transport chosen = requireNonNullElse(transport, Transport.UDP);
        return new SipPeer(chosen, host, requireNonNullElse(port, chosen.defaultPort()));
    }

    /** The form that {@link #of} reads. */
    @Override
    public String toString() {
        return "sip:" + Syntax.uriHost(host) + (port == null ? "" : ":" + port)
                + (transport == null ? "" : ";transport=" + transport.parameter());
    }
}
