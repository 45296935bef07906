package org.imstier.pcscf.registration;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.Comparator;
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

/** Ties a UE's request to its registration, by where it came from. */
public final class Senders {
    private static final int MAX_CANDIDATES = 16;

    private final Registrations registrations;

    public Senders(Registrations registrations) {
        this.registrations = registrations;
    }

    /** Fails with 403 for a sender that is not registered. */
    public CompletableFuture<Registration> registrationOf(InboundRequest request) {
        UeFlow source = UeFlow.of(request.source());
        return registrations
                .find(source)
                .thenCompose(found -> found.isPresent()
                        ? completedFuture(found)
                        : overOtherTransport(source, request.message().topVia()))
                .thenApply(found ->
                        found.orElseThrow(() -> new SipRefusal(Status.FORBIDDEN, source + " is not registered")));
    }

    /**
     * A handset sends its large requests over TCP and the others over UDP (RFC 3261 18.1.1), and opens connections from
     * any port. It is then known by its address and the port of its Via, as in the IP association of TS 24.229 5.2.2.3.
     * That does not hold behind a NAT, where others have the same address, and it would undo the protection of TLS.
     */
    private CompletableFuture<Optional<Registration>> overOtherTransport(UeFlow source, Via via) {
        if (source.transport() == Transport.TLS || !via.isSentBy(source.address())) {
            return completedFuture(Optional.empty());
        }
        return registrations
                .flowsOf(UeAddress.of(source.address()))
                .thenCompose(flows -> Futures.all(flows.stream()
                        .filter(flow -> mayBeTheSame(flow, source, via))
                        .sorted(Comparator.comparing(flow -> flow.port() != via.port()))
                        .limit(MAX_CANDIDATES)
                        .map(registrations::find)
                        .toList()))
                .thenApply(found -> found.stream()
                        .flatMap(Optional::stream)
                        .filter(registration -> registration.listensAt(via.port()))
                        .findFirst());
    }

    private static boolean mayBeTheSame(UeFlow registered, UeFlow source, Via via) {
        boolean fromItsPort = source.transport() == Transport.TCP
                || source.port() == via.port()
                || source.port() == registered.port();
        return registered.address().equals(source.address()) && registered.transport() != Transport.TLS && fromItsPort;
    }
}
