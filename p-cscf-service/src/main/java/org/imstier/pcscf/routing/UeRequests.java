package org.imstier.pcscf.routing;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.concurrent.Futures;
import org.imstier.pcscf.call.InitialRequest;
import org.imstier.pcscf.emergency.EmergencyService;
import org.imstier.pcscf.emergency.EmergencySettings;
import org.imstier.pcscf.hop.Core;
import org.imstier.pcscf.hop.UeFlow;
import org.imstier.pcscf.registration.Registration;
import org.imstier.pcscf.registration.RegistrationLookup;
import org.imstier.pcscf.registration.Registrations;
import org.imstier.policy.sdp.Party;
import org.imstier.sip.message.Headers;
import org.imstier.sip.message.Method;
import org.imstier.sip.message.SipPeer;
import org.imstier.sip.message.SipRefusal;
import org.imstier.sip.message.SipRequest;
import org.imstier.sip.message.Status;
import org.imstier.sip.proxy.InboundRequest;
import org.imstier.sip.proxy.Routing;
import org.imstier.sip.proxy.Target;
import org.imstier.sip.transport.LocalEnds;
import org.imstier.sip.transport.TransportAddress;
import org.jspecify.annotations.Nullable;

/** Takes a UE's requests to the core (TS 24.229 5.2.6.3), and its emergency calls to the E-CSCF (5.2.10). */
record UeRequests(
        LocalEnds ends,
        Core core,
        Registrations registrations,
        RegistrationLookup lookup,
        SecurityAgreement security,
        EmergencySettings emergencies,
        DialogRouter dialogs) {

    /** @param emergency the service that the request asks for, if it is an emergency call */
    CompletableFuture<Routing.Forward> route(InboundRequest inbound, @Nullable EmergencyService emergency) {
        SipRequest request = inbound.message()
                .mapHeaders(headers -> SecurityAgreement.strip(TrustBoundary.clean(headers, Party.UE)));
        if (request.is(Method.REGISTER)) {
            return security.register(inbound, ChargingVector.withNewId(request, ends));
        }
        UeFlow source = UeFlow.of(inbound);
        CompletableFuture<Routing.Forward> forward = request.isInDialog()
                ? dialogs.inDialog(
                        inbound,
                        request,
                        Party.UE,
                        source,
                        () -> lookup.registrationOf(inbound)
                                .thenApply(Registration::flow)
                                .exceptionallyCompose(failure -> inEmergencyCall(inbound, failure)))
                : registrations.with(
                        source,
                        () -> lookup.registrationOf(inbound)
                                .exceptionallyCompose(failure -> withoutRegistration(inbound, emergency, failure)),
                        (registration, registered) -> initial(
                                inbound, ChargingVector.withNewId(request, ends), registration, registered, emergency));
        return forward.thenApply(routing -> TrustBoundary.guardingResponses(routing, Party.REMOTE, List.of()));
    }

    private CompletableFuture<Registration> withoutRegistration(
            InboundRequest inbound, @Nullable EmergencyService emergency, Throwable failure) {
        boolean allowed = emergency != null
                && emergencies.unregistered() == EmergencySettings.Unregistered.ALLOW
                && Futures.cause(failure) instanceof SipRefusal;
        return allowed ? completedFuture(Registration.none(UeFlow.of(inbound))) : failedFuture(failure);
    }

    /** An emergency call goes on without a registration, whether it began with one or not. */
    private CompletableFuture<UeFlow> inEmergencyCall(InboundRequest inbound, Throwable failure) {
        return Futures.cause(failure) instanceof SipRefusal
                ? dialogs.emergencyCaller(inbound)
                        .thenCompose(flow ->
                                flow.map(CompletableFuture::completedFuture).orElseGet(() -> failedFuture(failure)))
                : failedFuture(failure);
    }

    private CompletableFuture<Routing.Forward> initial(
            InboundRequest inbound,
            SipRequest request,
            Registration registration,
            CompletableFuture<Void> registered,
            @Nullable EmergencyService emergency) {
        Headers received = inbound.message().headers();
        Optional<Registration.AssertedIdentity> assertion =
                registration.bindings().isEmpty()
                        ? Optional.empty()
                        : Optional.of(registration.assertion(
                                received.identities("P-Preferred-Identity"), received.identities("From")));
        if (emergency == null && assertion.orElseThrow().binding().isEmergency()) {
            throw new SipRefusal(Status.FORBIDDEN, registration.flow() + " is registered only for emergency calls");
        }
        SipRequest asserted = request.mapHeaders(headers -> headers.replacing(
                        TrustBoundary.ASSERTED_IDENTITY,
                        assertion
                                .map(Registration.AssertedIdentity::headerLines)
                                .orElse(List.of()))
                .replacing(
                        "Route",
                        assertion.map(given -> given.binding().serviceRoute()).orElse(List.of())));
        return dialogs.initial(new InitialRequest(
                asserted,
                Party.UE,
                registration,
                registered,
                assertion.map(Registration.AssertedIdentity::identity).orElse(InitialRequest.ANONYMOUS),
                emergency,
                ChargingVector.idOf(request).orElse(null),
                forwarded ->
                        dialogs.recordingRoute(target(forwarded, emergency), inbound, Party.UE, registration.flow()),
                inbound.abort()));
    }

    /** An E-CSCF is given the service's URN in the place of a dialled number (TS 24.229 5.2.10.4). */
    private Target target(SipRequest request, @Nullable EmergencyService emergency) {
        if (emergency == null || emergencies.eCscf().isEmpty()) {
            return core.target(request);
        }
        return core.target(request.withUri(emergency.urn()), emergencies.eCscf())
                .mapRequest((forwarded, hop) ->
                        forwarded.mapHeaders(headers -> headers.replacing("Route", routeTo(hop.address()))));
    }

    private static String routeTo(TransportAddress node) {
        return "<" + new SipPeer(node.transport(), node.address().toString(), node.port()).toUri() + ";lr>";
    }
}
