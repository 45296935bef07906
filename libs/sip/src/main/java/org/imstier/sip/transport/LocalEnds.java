package org.imstier.sip.transport;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.Iterables;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.imstier.common.net.IpAddress;
import org.imstier.sip.message.SipPeer;
import org.imstier.sip.message.SipRequest;
import org.imstier.sip.message.SipUri;
import org.imstier.sip.message.Transport;

/** Every socket that a node listens on: at most one for each transport and address family, and one more over IPsec. */
public record LocalEnds(List<LocalEnd> all) {
    public LocalEnds {
        all = List.copyOf(all);
        checkArgument(!all.isEmpty(), "SIP needs an address to listen on");
        checkArgument(
                all.stream()
                                .map(end -> List.of(
                                        end.bound().transport(),
                                        end.bound().address().isV4(),
                                        end.bound().isProtected()))
                                .distinct()
                                .count()
                        == all.size(),
                "SIP is served on at most one IPv4 and one IPv6 address");
    }

    /** UDP and TCP on one address and port. */
    public static LocalEnds at(IpAddress address, int port) {
        return new LocalEnds(Stream.of(Transport.UDP, Transport.TCP)
                .map(transport -> LocalEnd.at(new TransportAddress(transport, address, port)))
                .toList());
    }

    /** The end that exchanges messages with a peer, if we have its transport and address family. */
    public Optional<LocalEnd> toward(TransportAddress peer) {
        for (LocalEnd end : all) {
            if (end.serves(peer)) {
                return Optional.of(end);
            }
        }
        return Optional.empty();
    }

    public boolean has(Transport transport) {
        return all.stream().anyMatch(end -> end.bound().transport() == transport);
    }

    public boolean areNamedBy(SipUri uri) {
        SipPeer peer = uri.peer().orElse(null);
        return peer != null && Iterables.any(all, end -> end.isNamedBy(peer));
    }

    /** The warn-agent of this node's Warning headers. */
    public String agent() {
        return all.get(0).hostPort();
    }

    /**
     * Records the route once for each end that is used, so that each side reaches us as it did before (RFC 5658 3.2).
     */
    public SipRequest recordRoute(
            SipRequest request, String user, TransportAddress source, TransportAddress destination) {
        Optional<LocalEnd> inward = toward(source);
        Optional<LocalEnd> outward = toward(destination);
        SipRequest recorded = recordedAt(inward, request, user);
        return outward.equals(inward) ? recorded : recordedAt(outward, recorded, user);
    }

    private static SipRequest recordedAt(Optional<LocalEnd> end, SipRequest request, String user) {
        return end.isEmpty()
                ? request
                : request.mapHeaders(
                        headers -> headers.withFirst("Record-Route", end.get().route(user)));
    }
}
