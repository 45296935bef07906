package org.imstier.pcscf.hop;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.imstier.sip.message.SipPeer;
import org.imstier.sip.message.SipRefusal;
import org.imstier.sip.message.SipRequest;
import org.imstier.sip.message.SipServer;
import org.imstier.sip.message.SipUri;
import org.imstier.sip.proxy.InboundRequest;
import org.imstier.sip.proxy.Target;
import org.imstier.sip.transport.Hop;
import org.imstier.sip.transport.LocalEnd;
import org.imstier.sip.transport.LocalEnds;
import org.imstier.sip.transport.TransportAddress;

/**
 * The nodes of the operator's core. Whatever is not one of them is a UE.
 *
 * @param entries where a request goes that names no node, the preferred first
 */
public record Core(CoreDirectory directory, List<SipServer> entries, LocalEnds ends) {

    /** @throws IllegalArgumentException unless a request could be sent to each of these nodes */
    public void requireReachable(List<SipServer> servers) {
        for (SipServer server : servers) {
            checkArgument(
                    !hopsOf(List.of(server)).isEmpty(),
                    "the core at %s needs a transport or an address family that the P-CSCF does not listen on",
                    server);
        }
    }

    /** Whether a request is from the core. A connection comes from any port, so there the Via's port counts. */
    public boolean sent(InboundRequest request) {
        TransportAddress source = request.source();
        int port = source.transport().isReliable() ? request.message().topVia().port() : source.port();
        for (CoreNode node : directory.concerning(request.message())) {
            if (node.address().port() == port
                    && node.address().address().equals(source.address())
                    && node.accepts(source.transport())) {
                return !source.isProtected();
            }
        }
        return false;
    }

    /** The node that the request names, or else the entry nodes: a UE cannot steer a request past the core. */
    public Target target(SipRequest request) {
        Optional<SipUri> next = request.headers().has("Route") || !request.isInDialog()
                ? request.topRoute()
                : SipUri.tryParse(request.uri());
        List<Hop> named =
                next.map(uri -> hopsNamedBy(uri, directory.concerning(request))).orElse(List.of());
        return named.isEmpty() ? target(request, entries) : new Target(Target.Kind.SERVERS, named, hop -> request);
    }

    /** A target that tries these nodes in order. */
    public Target target(SipRequest request, List<SipServer> servers) {
        List<Hop> hops = hopsOf(servers);
        if (hops.isEmpty()) {
            throw SipRefusal.unavailable("DNS has no address of " + servers + " that the P-CSCF can reach");
        }
        return new Target(Target.Kind.SERVERS, hops, hop -> request);
    }

    /** Our own socket toward a hop that {@link #target} has given. */
    public LocalEnd endToward(Hop hop) {
        return ends.toward(hop.address()).orElseThrow();
    }

    private List<Hop> hopsOf(List<SipServer> servers) {
        List<Hop> hops = new ArrayList<>();
        for (SipServer server : servers) {
            for (CoreNode node : directory.current()) {
                if (node.configured().equals(server)) {
                    addIfReachable(node.hop(), hops);
                }
            }
        }
        return hops;
    }

    private List<Hop> hopsNamedBy(SipUri uri, List<CoreNode> nodes) {
        SipPeer peer = uri.peer().orElse(null);
        List<Hop> hops = new ArrayList<>();
        for (CoreNode node : nodes) {
            if (peer != null && node.isNamedBy(uri, peer)) {
                boolean namesTransport = uri.transport() != null && node.accepts(peer.transport());
                addIfReachable(namesTransport ? node.over(peer.transport()) : node.hop(), hops);
            }
        }
        return hops;
    }

    private void addIfReachable(Hop hop, List<Hop> hops) {
        if (ends.toward(hop.address()).isPresent() && !hops.contains(hop)) {
            hops.add(hop);
        }
    }
}
