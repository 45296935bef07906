package org.imstier.sip.proxy;

import static com.google.common.base.Preconditions.checkArgument;

import gov.nist.javax.sip.message.SIPRequest;
import java.util.stream.Stream;
import javax.sip.address.SipURI;
import javax.sip.message.Request;
import org.imstier.common.net.IpAddress;
import org.imstier.sip.message.Headers;
import org.imstier.sip.message.SipPeer;
import org.imstier.sip.message.Transport;

/** Where a proxy listens, on both UDP and TCP, and the URIs by which it stays on a path. */
public record ProxyAddress(IpAddress address, int port) {
    public ProxyAddress {
        checkArgument(!address.isUnspecified(), "a proxy needs one address to put in its headers, not %s", address);
    }

    /** A Path, Service-Route or Record-Route value. */
    public String route(String user, Transport transport) {
        String parameter = transport == Transport.UDP ? "" : ";transport=" + transport.parameter();
        return "<sip:" + user + "@" + this + parameter + ";lr>";
    }

    /** Records the route once for each transport, so that each side reaches us as it did before (RFC 5658 3.2). */
    public void recordRoute(SIPRequest request, String user, Transport incoming, Transport outgoing) {
        Stream.of(incoming, outgoing)
                .distinct()
                .forEach(transport -> Headers.prepend(request, "Record-Route", route(user, transport)));
    }

    /** Whether this is an OPTIONS for the proxy itself, as load balancers and dispatchers send. */
    boolean isPingedBy(SIPRequest request) {
        return request.getMethod().equals(Request.OPTIONS)
                && request.getRequestURI() instanceof SipURI uri
                && uri.getUser() == null
                && isNamedBy(uri);
    }

    boolean isNamedBy(SipURI uri) {
        return SipPeer.portOrDefault(uri.getPort()) == port
                && IpAddress.tryParse(uri.getHost()).filter(address::equals).isPresent();
    }

    @Override
    public String toString() {
        return address.toUriHost() + ":" + port;
    }
}
