package org.imstier.sip.transport;

import static com.google.common.base.Preconditions.checkArgument;

import org.imstier.common.net.IpAddress;
import org.imstier.sip.message.SipPeer;
import org.imstier.sip.message.Transport;

/** A socket that we listen on, and how peers reach it. The two differ behind a NAT or a load balancer. */
public record LocalEnd(TransportAddress bound, SipPeer advertised) {
    public LocalEnd {
        checkArgument(
                IpAddress.tryParse(advertised.host())
                        .filter(IpAddress::isUnspecified)
                        .isEmpty(),
                "peers cannot reach %s: give one address of this host, or an advertised address",
                advertised.host());
    }

    public static LocalEnd at(TransportAddress bound) {
        return new LocalEnd(
                bound, new SipPeer(bound.transport(), bound.address().toString(), bound.port()));
    }

    public String hostPort() {
        return advertised.uriHost() + ":" + advertised.port();
    }

    public String uri(String user) {
        Transport transport = bound.transport();
        return "sip:" + user + "@" + hostPort()
                + (transport == Transport.UDP || bound.isProtected() ? "" : ";transport=" + transport.parameter());
    }

    /** A Path, Service-Route or Record-Route value. */
    public String route(String user) {
        return "<" + uri(user) + ";lr>";
    }

    /** Our Via. It has rport for NATs (RFC 3581), except over IPsec, where responses come to another port. */
    public String via(String branch) {
        return "SIP/2.0/" + bound.transport() + " " + hostPort() + ";branch=" + branch
                + (bound.isProtected() ? "" : ";rport");
    }

    /** A socket on {@code ::} takes IPv4 as well. */
    boolean serves(TransportAddress peer) {
        IpAddress own = bound.address();
        return peer.transport() == bound.transport()
                && peer.isProtected() == bound.isProtected()
                && (own.isV4() == peer.address().isV4() || (!own.isV4() && own.isUnspecified()));
    }

    boolean isNamedBy(SipPeer peer) {
        return (peer.host().equals(advertised.host()) && peer.port() == advertised.port())
                || (peer.port() == bound.port()
                        && peer.host().equals(bound.address().toString()));
    }
}
