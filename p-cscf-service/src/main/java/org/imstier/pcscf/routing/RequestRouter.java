package org.imstier.pcscf.routing;

import static java.util.concurrent.CompletableFuture.completedFuture;

import gov.nist.javax.sip.message.SIPRequest;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import javax.sip.address.SipURI;
import javax.sip.message.Request;
import javax.sip.message.Response;
import org.imstier.common.id.PublicIdentity;
import org.imstier.pcscf.call.CallProcedures;
import org.imstier.pcscf.media.Party;
import org.imstier.pcscf.registration.RegisterProcedure;
import org.imstier.pcscf.registration.Registration;
import org.imstier.pcscf.registration.Registrations;
import org.imstier.pcscf.registration.UeFlow;
import org.imstier.sip.message.Headers;
import org.imstier.sip.message.SipPeer;
import org.imstier.sip.message.SipRefusal;
import org.imstier.sip.message.Transport;
import org.imstier.sip.proxy.InboundRequest;
import org.imstier.sip.proxy.ProxyAddress;
import org.imstier.sip.proxy.ProxyHandler;
import org.imstier.sip.proxy.ResponseFilter;
import org.imstier.sip.proxy.Routing;

/** Sends a UE's requests to the core and the core's to their UE, after the procedures that each calls for. */
public final class RequestRouter implements ProxyHandler {
    private static final Set<String> CREATE_DIALOGS = Set.of(Request.INVITE, Request.SUBSCRIBE, Request.REFER);

    private final ProxyAddress address;
    private final Core core;
    private final Registrations registrations;
    private final RegisterProcedure register;
    private final CallProcedures calls;

    public RequestRouter(
            ProxyAddress address,
            Core core,
            Registrations registrations,
            RegisterProcedure register,
            CallProcedures calls) {
        this.address = address;
        this.core = core;
        this.registrations = registrations;
        this.register = register;
        this.calls = calls;
    }

    @Override
    public CompletableFuture<Routing> route(InboundRequest inbound) {
        SIPRequest request = inbound.message();

        Party sender = core.sent(inbound) ? Party.REMOTE : Party.UE;
        UeFlow flow = sender == Party.UE ? UeFlow.of(inbound.source()).orElseThrow() : addressee(inbound);
        List<PublicIdentity> wishes = identitiesNamed(request, sender);
        TrustBoundary.clean(request, sender);

        CompletableFuture<ResponseFilter> filter;
        if (sender == Party.UE && request.getMethod().equals(Request.REGISTER)) {
            request.removeHeader("Route");
            String path = address.route(flow.token(), core.entry().transport());
            filter = completedFuture(register.onRequest(request, flow, path));
        } else if (inbound.isInDialog()) {
            filter = inDialog(request, flow, sender);
        } else {
            filter = registered(flow, sender)
                    .thenCompose(registration -> initial(inbound, flow, sender, registration.assertion(wishes)));
        }
        return filter.thenApply(responses -> Routing.Forward.to(
                nextHop(request, flow, sender), request, TrustBoundary.cleaningResponses(sender, responses)));
    }

    private CompletableFuture<ResponseFilter> initial(
            InboundRequest inbound, UeFlow flow, Party sender, Registration.Assertion assertion) {
        SIPRequest request = inbound.message();
        if (sender == Party.UE) {
            Headers.set(request, "P-Asserted-Identity", List.of("<" + assertion.identity() + ">"));
            Headers.set(request, "Route", assertion.binding().serviceRoute());
        }
        if (CREATE_DIALOGS.contains(request.getMethod())) {
            Transport outgoing = nextHop(request, flow, sender).transport();
            address.recordRoute(request, flow.token(), inbound.source().transport(), outgoing);
        }
        return calls.onInitialRequest(request, flow, sender, assertion.identity());
    }

    /** A call that is known here may go on, and end, after its UE's registration has. */
    private CompletableFuture<ResponseFilter> inDialog(SIPRequest request, UeFlow flow, Party sender) {
        return calls.onRequestInDialog(request, flow, sender).thenCompose(filter -> {
            if (filter.isPresent() || sender == Party.REMOTE) {
                return completedFuture(filter.orElse(ResponseFilter.NONE));
            }
            return registered(flow, sender).thenApply(registration -> ResponseFilter.NONE);
        });
    }

    private CompletableFuture<Registration> registered(UeFlow flow, Party sender) {
        int status = sender == Party.UE ? Response.FORBIDDEN : Response.TEMPORARILY_UNAVAILABLE;
        return registrations
                .find(flow)
                .thenApply(found -> found.orElseThrow(() -> new SipRefusal(status, flow + " is not registered")));
    }

    private SipPeer nextHop(SIPRequest request, UeFlow flow, Party sender) {
        return sender == Party.UE ? core.nextHop(request) : flow.peer();
    }

    /** The flow in our Path or Record-Route; or, from a core that keeps neither, the UE's contact. */
    private static UeFlow addressee(InboundRequest inbound) {
        return Optional.ofNullable(inbound.routeUser())
                .flatMap(UeFlow::fromToken)
                .or(() -> inbound.message().getRequestURI() instanceof SipURI contact
                        ? SipPeer.tryOf(contact).flatMap(UeFlow::of)
                        : Optional.empty())
                .orElseThrow(() -> new SipRefusal(Response.NOT_FOUND, "neither Route nor Request-URI names a UE"));
    }

    /** The identities that a request would have the UE go by, the most explicit first. */
    private static List<PublicIdentity> identitiesNamed(SIPRequest request, Party sender) {
        List<String> headers =
                sender == Party.UE ? List.of("P-Preferred-Identity", "From") : List.of("P-Called-Party-ID", "To");
        return headers.stream()
                .flatMap(header -> Headers.values(request, header).stream())
                .flatMap(value -> PublicIdentity.tryParse(Headers.uriOf(value)).stream())
                .toList();
    }
}
