package org.imstier.sip.message;

import static com.google.common.base.Preconditions.checkArgument;

/**
 * A SIP node as a setting or a URI names it.
 *
 * @param host an address in its canonical text, or a name in lower case
 */
public record SipPeer(Transport transport, String host, int port) {
    public SipPeer {
        host = Syntax.canonicalHost(host);
        checkArgument(Syntax.isPort(port), "%s is not a port", port);
    }

    /** Reads {@code sip:HOST[:PORT][;transport=tcp]}. */
    public static SipPeer of(String uri) {
        return SipUri.tryParse(uri.strip())
                .flatMap(SipUri::peer)
                .orElseThrow(() ->
                        new IllegalArgumentException("'" + uri + "' is not sip:HOST[:PORT][;transport=udp|tcp|tls]"));
    }

    public String uriHost() {
        return Syntax.uriHost(host);
    }

    /** The form that {@link #of} reads. */
    public String toUri() {
        return "sip:" + uriHost() + ":" + port + ";transport=" + transport.parameter();
    }

    @Override
    public String toString() {
        return transport.parameter() + ":" + uriHost() + ":" + port;
    }
}
