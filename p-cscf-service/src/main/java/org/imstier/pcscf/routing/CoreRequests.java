package org.imstier.pcscf.routing;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.imstier.pcscf.call.InitialRequest;
import org.imstier.pcscf.hop.UeFlow;
import org.imstier.pcscf.registration.Registration;
import org.imstier.pcscf.registration.Registrations;
import org.imstier.policy.sdp.Party;
import org.imstier.sip.message.SipRefusal;
import org.imstier.sip.message.SipRequest;
import org.imstier.sip.message.SipUri;
import org.imstier.sip.message.Status;
import org.imstier.sip.proxy.InboundRequest;
import org.imstier.sip.proxy.Routing;
import org.imstier.sip.transport.TransportAddress;

/** Takes the core's requests to their UE (TS 24.229 5.2.6.4). */
record CoreRequests(Registrations registrations, DialogRouter dialogs) {

    /** The flow in our Path or Record-Route; or, from a core that keeps neither, the UE's contact. */
    static Optional<UeFlow> addressee(InboundRequest inbound) {
        return UeFlow.fromToken(inbound.routeUser())
                .or(() -> SipUri.tryParse(inbound.message().uri())
                        .flatMap(SipUri::peer)
                        .flatMap(TransportAddress::of)
                        .map(UeFlow::of));
    }

    CompletableFuture<Routing.Forward> route(InboundRequest inbound, UeFlow flow) {
        SipRequest request = inbound.message().mapHeaders(headers -> TrustBoundary.clean(headers, Party.REMOTE));
        if (request.isInDialog()) {
            return dialogs.inDialog(inbound, request, Party.REMOTE, flow, () -> completedFuture(flow))
                    .thenApply(routing -> TrustBoundary.guardingResponses(routing, Party.UE, List.of()));
        }
        return registrations.with(
                flow,
                () -> (inbound.routeUser() == null ? registrations.findByContact(flow) : registrations.find(flow))
                        .thenApply(found -> found.orElseThrow(
                                () -> new SipRefusal(Status.TEMPORARILY_UNAVAILABLE, flow + " is not registered"))),
                (registration, registered) -> initial(inbound, request, registration, registered));
    }

    private CompletableFuture<Routing.Forward> initial(
            InboundRequest inbound, SipRequest request, Registration registration, CompletableFuture<Void> registered) {
        UeFlow flow = registration.flow();
        Registration.AssertedIdentity called = registration.assertion(
                request.headers().identities("P-Called-Party-ID"),
                request.headers().identities("To"));
        InitialRequest initial = new InitialRequest(
                request,
                Party.REMOTE,
                registration,
                registered,
                called.identity(),
                null,
                ChargingVector.idOf(inbound.message()).orElse(null),
                forwarded -> dialogs.recordingRoute(flow.target(forwarded), inbound, Party.REMOTE, flow),
                inbound.abort());
        return dialogs.initial(initial)
                .thenApply(routing -> TrustBoundary.guardingResponses(routing, Party.UE, called.headerLines()));
    }
}
