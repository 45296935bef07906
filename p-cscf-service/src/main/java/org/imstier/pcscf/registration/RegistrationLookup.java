package org.imstier.pcscf.registration;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.id.UeAddress;
import org.imstier.pcscf.hop.UeFlow;
import org.imstier.sip.message.SipRefusal;
import org.imstier.sip.message.Status;
import org.imstier.sip.message.Transport;
import org.imstier.sip.message.Via;
import org.imstier.sip.proxy.InboundRequest;

/**
 * Ties a UE's request to its registration, by where it came from.
 *
 * @param onUnprotected is called for a request without IPsec from an address that is registered with it
 */
public record RegistrationLookup(Registrations registrations, Runnable onUnprotected) {
    private static final int MAX_CANDIDATES = 16;

    /** Fails with 403 for a sender that is not registered. */
    public CompletableFuture<Registration> registrationOf(InboundRequest request) {
        UeFlow source = UeFlow.of(request);
        return registrations
                .find(source)
                .thenCompose(found -> found.isPresent() || source.isProtected()
                        ? completedFuture(found)
                        : amongOthers(source, request.message().topVia()))
                .thenApply(found ->
                        found.orElseThrow(() -> new SipRefusal(Status.FORBIDDEN, source + " is not registered")));
    }

    private CompletableFuture<Optional<Registration>> amongOthers(UeFlow source, Via via) {
        return registrations
                .flowsOf(UeAddress.of(source.address()))
                .thenCompose(flows -> overOtherTransport(flows, source, via).thenApply(found -> {
                    if (found.isEmpty()
                            && flows.stream()
                                    .anyMatch(flow ->
                                            flow.isProtected() && flow.address().equals(source.address()))) {
                        onUnprotected.run();
                        throw new SipRefusal(
                                Status.FORBIDDEN,
                                source.address() + " is registered with IPsec, and this request came without");
                    }
                    return found;
                }));
    }

    /**
     * A handset sends its large requests over TCP and the others over UDP (RFC 3261 18.1.1), and opens connections from
     * any port. It is then known by its address and the port of its Via, as in the IP association of TS 24.229 5.2.2.3.
     * That does not hold behind a NAT, where others have the same address, and it would undo the protection of TLS and
     * of IPsec.
     */
    private CompletableFuture<Optional<Registration>> overOtherTransport(List<UeFlow> flows, UeFlow source, Via via) {
        if (source.transport() == Transport.TLS || !via.isSentBy(source.address())) {
            return completedFuture(Optional.empty());
        }
        return Futures.all(flows.stream()
                        .filter(flow -> mayBeTheSame(flow, source, via))
                        .sorted(Comparator.comparing(flow -> !flow.isReachedAt(source.address(), via.port())))
                        .limit(MAX_CANDIDATES)
                        .map(registrations::find)
                        .toList())
                .thenApply(found -> found.stream()
                        .flatMap(Optional::stream)
                        .filter(registration -> registration.listensAt(via.port()))
                        .findFirst());
    }

    /** A phone that does not send from the port at which it listens may take another for each datagram. */
    private static boolean mayBeTheSame(UeFlow registered, UeFlow source, Via via) {
        boolean fromItsPort = source.transport() == Transport.TCP
                || source.port() == via.port()
                || source.port() == registered.port()
                || registered.listeningPort() != null;
        return registered.address().equals(source.address())
                && registered.transport() != Transport.TLS
                && !registered.isProtected()
                && fromItsPort;
    }
}
