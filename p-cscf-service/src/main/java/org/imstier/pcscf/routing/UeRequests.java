package org.imstier.pcscf.routing;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.imstier.pcscf.call.InitialRequest;
import org.imstier.pcscf.hop.Core;
import org.imstier.pcscf.hop.UeFlow;
import org.imstier.pcscf.registration.RegisterProcedure;
import org.imstier.pcscf.registration.Registration;
import org.imstier.pcscf.registration.Senders;
import org.imstier.policy.sdp.Party;
import org.imstier.sip.message.Headers;
import org.imstier.sip.message.Method;
import org.imstier.sip.message.SipRequest;
import org.imstier.sip.proxy.InboundRequest;
import org.imstier.sip.proxy.Routing;
import org.imstier.sip.transport.LocalEnds;

/** Takes a UE's requests to the core (TS 24.229 5.2.6.3). */
final class UeRequests {
    private final LocalEnds ends;
    private final Core core;
    private final Senders senders;
    private final SecurityAgreement security;
    private final RegisterProcedure register;
    private final Passage passage;

    UeRequests(LocalEnds ends, Core core, Senders senders, RegisterProcedure register, Passage passage) {
        this.ends = ends;
        this.core = core;
        this.senders = senders;
        this.security = new SecurityAgreement(ends);
        this.register = register;
        this.passage = passage;
    }

    CompletableFuture<Routing.Forward> route(InboundRequest inbound) {
        SipRequest request = inbound.message()
                .mapHeaders(headers -> SecurityAgreement.strip(TrustBoundary.clean(headers, Party.UE)));
        CompletableFuture<Routing.Forward> forward;
        if (request.is(Method.REGISTER)) {
            security.check(inbound.message().headers(), inbound.source().transport());
            forward = register.onRequest(ChargingVector.withNewId(request, ends), UeFlow.of(inbound.source()));
        } else {
            CompletableFuture<Registration> sender = senders.registrationOf(inbound);
            forward = request.isInDialog()
                    ? passage.inDialog(inbound, request, Party.UE, sender.thenApply(Registration::flow))
                    : sender.thenCompose(
                            registration -> initial(inbound, ChargingVector.withNewId(request, ends), registration));
        }
        return forward.thenApply(routing -> TrustBoundary.guardingResponses(routing, Party.REMOTE, List.of()));
    }

    private CompletableFuture<Routing.Forward> initial(
            InboundRequest inbound, SipRequest request, Registration registration) {
        Headers received = inbound.message().headers();
        Registration.Assertion assertion =
                registration.assertion(received.identities("P-Preferred-Identity"), received.identities("From"));
        SipRequest asserted = request.mapHeaders(
                headers -> headers.replacing(TrustBoundary.ASSERTED_IDENTITY, assertion.headerLines())
                        .replacing("Route", assertion.binding().serviceRoute()));
        return passage.initial(new InitialRequest(
                asserted,
                Party.UE,
                registration,
                assertion.identity(),
                ChargingVector.idOf(request).orElse(null),
                forwarded -> passage.recordingRoute(core.target(forwarded), inbound, registration.flow()),
                inbound.abort()));
    }
}
