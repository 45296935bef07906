package org.imstier.pcscf.routing;

import gov.nist.javax.sip.message.SIPRequest;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.imstier.common.net.IpAddress;
import org.imstier.sip.message.Headers;
import org.imstier.sip.message.SipPeer;
import org.imstier.sip.message.Transport;
import org.imstier.sip.proxy.InboundRequest;

/** The nodes of the operator's core. Whatever is not one of them is a UE. */
public final class Core {
    private final SipPeer entry;
    private final Set<Node> nodes = new HashSet<>();

    private record Node(String host, int port) {}

    /** Names are resolved once, here, so that no request has to wait for DNS to be judged. */
    public Core(SipPeer entry, List<SipPeer> others) {
        this.entry = entry;
        Stream.concat(Stream.of(entry), others.stream())
                .forEach(peer -> hostsOf(peer).forEach(host -> nodes.add(new Node(host, peer.port()))));
    }

    SipPeer entry() {
        return entry;
    }

    /** A TCP connection comes from any port, so there it is the Via that tells which program on the host is calling. */
    boolean sent(InboundRequest request) {
        SipPeer source = request.source();
        int port = source.transport() == Transport.UDP
                ? source.port()
                : SipPeer.portOrDefault(request.message().getTopmostVia().getPort());
        return nodes.contains(new Node(source.host(), port));
    }

    /** The node that the top Route names, or else the entry: a UE cannot steer a request past the core. */
    SipPeer nextHop(SIPRequest request) {
        return Headers.topRoute(request)
                .flatMap(SipPeer::tryOf)
                .filter(peer -> nodes.contains(new Node(peer.host(), peer.port())))
                .orElse(entry);
    }

    private static Stream<String> hostsOf(SipPeer peer) {
        try {
            return Stream.concat(
                    Stream.of(peer.host()),
                    Stream.of(InetAddress.getAllByName(peer.host()))
                            .map(address -> IpAddress.of(address).toString()));
        } catch (UnknownHostException e) {
            throw new IllegalArgumentException("the core's host " + peer.host() + " is unknown", e);
        }
    }
}
