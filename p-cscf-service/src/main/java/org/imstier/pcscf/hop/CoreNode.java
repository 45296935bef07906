package org.imstier.pcscf.hop;

import org.imstier.sip.dns.ServerLocator;
import org.imstier.sip.message.SipPeer;
import org.imstier.sip.message.SipServer;
import org.imstier.sip.message.SipUri;
import org.imstier.sip.message.Transport;
import org.imstier.sip.transport.Hop;
import org.imstier.sip.transport.TransportAddress;

/** One address of a configured node. */
record CoreNode(SipServer configured, ServerLocator.Location location) {
    TransportAddress address() {
        return location.address();
    }

    /** Whether a URI names this node: by its address, its host name, or the name of its SRV records. */
    boolean isNamedBy(SipUri uri, SipPeer named) {
        String host = named.host();
        boolean isConfiguredName = host.equals(configured.host());
        return named.port() == address().port()
                ? isConfiguredName
                        || host.equalsIgnoreCase(location.host())
                        || host.equals(address().address().toString())
                : isConfiguredName && uri.port() == null && configured.port() == null;
    }

    /** A node that is reached over TLS is neither believed nor sent to without it. */
    boolean accepts(Transport transport) {
        return transport == Transport.TLS || address().transport() != Transport.TLS;
    }

    /** A certificate is for the configured name, whatever DNS has made of that (RFC 5922 7.3). */
    Hop over(Transport transport) {
        return new Hop(address().over(transport), configured.host());
    }

    Hop hop() {
        return over(address().transport());
    }
}
