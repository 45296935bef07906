package org.imstier.pcscf.hop;

import static com.google.common.base.Preconditions.checkArgument;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.imstier.common.net.IpAddress;
import org.imstier.sip.message.SipPeer;
import org.imstier.sip.message.SipRequest;
import org.imstier.sip.message.SipUri;
import org.imstier.sip.message.Transport;
import org.imstier.sip.proxy.InboundRequest;
import org.imstier.sip.proxy.Target;
import org.imstier.sip.transport.Hop;
import org.imstier.sip.transport.LocalEnd;
import org.imstier.sip.transport.LocalEnds;
import org.imstier.sip.transport.TransportAddress;

/** The nodes of the operator's core. Whatever is not one of them is a UE. */
public final class Core {
    private final List<Node> nodes;
    private final List<Hop> entries;
    private final LocalEnds ends;

    /** One address of a configured node. */
    private record Node(SipPeer configured, IpAddress address) {
        boolean isAt(String host, int port) {
            return port == configured.port() && (host.equals(configured.host()) || host.equals(address.toString()));
        }

        Hop over(Transport transport) {
            return new Hop(new TransportAddress(transport, address, configured.port()), configured.host());
        }
    }

    /**
     * Names are resolved once, here, so that no request has to wait for DNS.
     *
     * @param entries where a request goes that names no node, the preferred first
     */
    public Core(List<SipPeer> entries, List<SipPeer> others, LocalEnds ends) {
        this.ends = ends;
        this.nodes = Stream.concat(entries.stream(), others.stream())
                .flatMap(Core::resolve)
                .toList();
        this.entries = reachable(nodes.stream()
                .filter(node -> entries.contains(node.configured()))
                .map(node -> node.over(node.configured().transport())));
        for (SipPeer entry : entries) {
            checkArgument(
                    this.entries.stream()
                            .anyMatch(hop -> entry.host().equals(hop.serverName())
                                    && hop.address().transport() == entry.transport()),
                    "the core at %s needs a transport or an address family that the P-CSCF does not listen on",
                    entry);
        }
    }

    /** A connection comes from any port, so there it is the Via that tells which program on the host is calling. */
    public boolean sent(InboundRequest request) {
        TransportAddress source = request.source();
        int port = source.transport().isReliable() ? request.message().topVia().port() : source.port();
        return nodes.stream()
                .anyMatch(node -> node.address().equals(source.address())
                        && node.configured().port() == port
                        && isSecureEnough(source.transport(), node));
    }

    /** To the node that the request names, or else to the entries: a UE cannot steer a request past the core. */
    public Target target(SipRequest request) {
        Optional<SipUri> next = request.headers().has("Route") || !request.isInDialog()
                ? request.topRoute()
                : SipUri.tryParse(request.uri());
        List<Hop> named = next.map(this::hopsNamedBy).orElse(List.of());
        return new Target(Target.Kind.SERVERS, named.isEmpty() ? entries : named, hop -> request);
    }

    /** Our end toward a hop of a target that this gave. */
    public LocalEnd endToward(Hop hop) {
        return ends.toward(hop.address()).orElseThrow();
    }

    private List<Hop> hopsNamedBy(SipUri uri) {
        return reachable(uri.peer().stream()
                .flatMap(peer -> nodes.stream()
                        .filter(node -> node.isAt(peer.host(), peer.port()))
                        .map(node -> node.over(
                                uri.transport() != null && isSecureEnough(peer.transport(), node)
                                        ? peer.transport()
                                        : node.configured().transport()))));
    }

    private List<Hop> reachable(Stream<Hop> hops) {
        return hops.filter(hop -> ends.toward(hop.address()).isPresent())
                .distinct()
                .toList();
    }

    /** A node that is configured with TLS is neither believed nor sent to without it. */
    private static boolean isSecureEnough(Transport transport, Node node) {
        return transport == Transport.TLS || node.configured().transport() != Transport.TLS;
    }

    private static Stream<Node> resolve(SipPeer peer) {
        try {
            return Stream.of(InetAddress.getAllByName(peer.host()))
                    .map(address -> new Node(peer, IpAddress.of(address)));
        } catch (UnknownHostException e) {
            throw new IllegalArgumentException("the core's host " + peer.host() + " is unknown", e);
        }
    }
}
