package org.imstier.pcscf.routing;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.data.Lists;
import org.imstier.common.id.PublicIdentity;
import org.imstier.common.net.IpAddress;
import org.imstier.pcscf.call.CallProcedures;
import org.imstier.pcscf.call.InitialRequest;
import org.imstier.pcscf.hop.Core;
import org.imstier.pcscf.hop.SipTrace;
import org.imstier.pcscf.hop.UeFlow;
import org.imstier.pcscf.media.Party;
import org.imstier.pcscf.registration.RegEvents;
import org.imstier.pcscf.registration.RegisterProcedure;
import org.imstier.pcscf.registration.Registration;
import org.imstier.pcscf.registration.Registrations;
import org.imstier.pcscf.registration.Senders;
import org.imstier.sip.message.Headers;
import org.imstier.sip.message.Method;
import org.imstier.sip.message.SipRefusal;
import org.imstier.sip.message.SipRequest;
import org.imstier.sip.message.SipUri;
import org.imstier.sip.message.Status;
import org.imstier.sip.proxy.InboundRequest;
import org.imstier.sip.proxy.ProxyHandler;
import org.imstier.sip.proxy.ResponseFilter;
import org.imstier.sip.proxy.Routing;
import org.imstier.sip.proxy.Target;
import org.imstier.sip.transport.LocalEnds;
import org.imstier.sip.transport.TransportAddress;

/**
 * Sends a UE's requests to the core and the core's to their UE, after the procedures that each calls for (TS 24.229
 * 5.2.6).
 */
public final class RequestRouter implements ProxyHandler {
    /** What a proxy need do nothing about, or what is the business of one further on. */
    private static final Set<String> KNOWN_EXTENSIONS =
            Set.of(SecurityAgreement.TAG, "privacy", "path", "100rel", "precondition", "timer");

    private static final Set<String> CREATE_DIALOGS =
            Set.of(Method.INVITE, Method.SUBSCRIBE, Method.REFER, Method.NOTIFY);

    private final LocalEnds ends;
    private final Core core;
    private final Registrations registrations;
    private final Senders senders;
    private final SecurityAgreement security;
    private final RegisterProcedure register;
    private final RegEvents regEvents;
    private final CallProcedures calls;
    private final SipTrace trace;

    public RequestRouter(
            LocalEnds ends,
            Core core,
            Registrations registrations,
            RegisterProcedure register,
            RegEvents regEvents,
            CallProcedures calls,
            SipTrace trace) {
        this.ends = ends;
        this.core = core;
        this.registrations = registrations;
        this.senders = new Senders(registrations);
        this.security = new SecurityAgreement(ends);
        this.register = register;
        this.regEvents = regEvents;
        this.calls = calls;
        this.trace = trace;
    }

    @Override
    public CompletableFuture<Routing> route(InboundRequest inbound) {
        SipRequest request = inbound.message();
        if (!core.sent(inbound)) {
            return tracingRefusal(request, inbound.source().address(), () -> fromUe(inbound));
        }
        Optional<UeFlow> subscribed = ownFlow(request.uri()).filter(flow -> request.is(Method.NOTIFY));
        if (subscribed.isPresent()) {
            return regEvents.onNotify(request, subscribed.get()).thenApply(Routing.Answer::new);
        }
        if (request.is(Method.SUBSCRIBE) && ownFlow(request.from().uri()).isPresent()) {
            throw new SipRefusal(
                    Status.BAD_EVENT, "the core has routed our own subscription to the UE, so it has no reg event");
        }
        UeFlow flow = addressee(inbound);
        return tracingRefusal(request, flow.address(), () -> fromCore(inbound, flow));
    }

    private CompletableFuture<Routing.Forward> fromUe(InboundRequest inbound) {
        SipRequest received = inbound.message();
        SipRequest request =
                received.mapHeaders(headers -> SecurityAgreement.strip(TrustBoundary.clean(headers, Party.UE)));
        CompletableFuture<Routing.Forward> forward;
        if (request.is(Method.REGISTER)) {
            security.check(received.headers(), inbound.source().transport());
            forward = register.onRequest(ChargingVector.withNewId(request, ends), UeFlow.of(inbound.source()));
        } else {
            forward = senders.registrationOf(inbound).thenCompose(registration -> {
                if (request.isInDialog()) {
                    return inDialog(inbound, request, Party.UE, registration.flow());
                }
                Registration.Assertion assertion = registration.assertion(
                        identities(received, "P-Preferred-Identity"), identities(received, "From"));
                SipRequest asserted = ChargingVector.withNewId(request, ends)
                        .mapHeaders(
                                headers -> headers.replacing(TrustBoundary.ASSERTED_IDENTITY, assertion.headerLines())
                                        .replacing("Route", assertion.binding().serviceRoute()));
                return initial(new InitialRequest(
                        asserted,
                        Party.UE,
                        registration,
                        assertion.identity(),
                        ChargingVector.idOf(asserted).orElse(null),
                        forwarded -> recordingRoute(core.target(forwarded), inbound, registration.flow()),
                        inbound.abort()));
            });
        }
        return forward.thenApply(routing -> TrustBoundary.guardingResponses(routing, Party.REMOTE, List.of()));
    }

    private CompletableFuture<Routing.Forward> fromCore(InboundRequest inbound, UeFlow flow) {
        SipRequest received = inbound.message();
        SipRequest request = received.mapHeaders(headers -> TrustBoundary.clean(headers, Party.REMOTE));
        if (request.isInDialog()) {
            return inDialog(inbound, request, Party.REMOTE, flow)
                    .thenApply(routing -> TrustBoundary.guardingResponses(routing, Party.UE, List.of()));
        }
        return registrations.find(flow).thenCompose(found -> {
            Registration registration = found.orElseThrow(
                    () -> new SipRefusal(Status.TEMPORARILY_UNAVAILABLE, flow + " is not registered"));
            Registration.Assertion assertion =
                    registration.assertion(identities(received, "P-Called-Party-ID"), identities(received, "To"));
            return initial(new InitialRequest(
                            request,
                            Party.REMOTE,
                            registration,
                            assertion.identity(),
                            ChargingVector.idOf(received).orElse(null),
                            forwarded -> recordingRoute(flow.target(forwarded), inbound, flow),
                            inbound.abort()))
                    .thenApply(routing -> TrustBoundary.guardingResponses(routing, Party.UE, assertion.headerLines()));
        });
    }

    private CompletableFuture<Routing.Forward> initial(InitialRequest initial) {
        return initial.request().is(Method.INVITE)
                ? calls.onInvitation(initial)
                : completedFuture(new Routing.Forward(initial.route().apply(initial.request()), ResponseFilter.NONE));
    }

    private CompletableFuture<Routing.Forward> inDialog(
            InboundRequest inbound, SipRequest request, Party sender, UeFlow flow) {
        return calls.onRequestInDialog(
                        request, sender, UeFlow.fromToken(inbound.routeUser()).orElse(flow), flow)
                .thenApply(forward ->
                        new Routing.Forward(recordingRoute(forward.targets().get(0), inbound, flow), forward.filter()));
    }

    /** A NOTIFY has a To tag even when it is what makes the dialog (RFC 6665 4.3). */
    private Target recordingRoute(Target target, InboundRequest inbound, UeFlow flow) {
        SipRequest request = inbound.message();
        boolean createsDialog =
                CREATE_DIALOGS.contains(request.method()) && (request.is(Method.NOTIFY) || !request.isInDialog());
        return createsDialog
                ? target.mapRequest(
                        (forwarded, hop) -> ends.recordRoute(forwarded, flow.token(), inbound.source(), hop.address()))
                : target;
    }

    private CompletableFuture<Routing> tracingRefusal(
            SipRequest request, IpAddress ue, Supplier<CompletableFuture<Routing.Forward>> procedure) {
        return Futures.attempt(() -> {
                    checkExtensions(request);
                    return procedure.get();
                })
                .<Routing>thenApply(Function.identity())
                .whenComplete((routing, failure) -> {
                    if (failure != null
                            && !request.is(Method.ACK)
                            && Futures.cause(failure) instanceof SipRefusal refusal) {
                        trace.refusal(ue, request, refusal.status().code(), Futures.describe(refusal));
                    }
                });
    }

    /** The flow that one of our own URIs stands for. */
    private Optional<UeFlow> ownFlow(String uri) {
        return SipUri.tryParse(uri).filter(ends::areNamedBy).flatMap(own -> UeFlow.fromToken(own.user()));
    }

    /** RFC 3261 16.3, step 5. */
    private static void checkExtensions(SipRequest request) {
        List<String> unknown = Lists.without(
                request.headers().values("Proxy-Require"),
                tag -> KNOWN_EXTENSIONS.contains(tag.toLowerCase(Locale.ROOT)));
        if (!unknown.isEmpty() && !request.is(Method.ACK)) {
            throw new SipRefusal(
                    Status.BAD_EXTENSION,
                    "Proxy-Require names an extension that the P-CSCF lacks",
                    Headers.NONE.with("Unsupported", String.join(", ", unknown)));
        }
    }

    /** The flow in our Path or Record-Route; or, from a core that keeps neither, the UE's contact. */
    private static UeFlow addressee(InboundRequest inbound) {
        return UeFlow.fromToken(inbound.routeUser())
                .or(() -> SipUri.tryParse(inbound.message().uri())
                        .flatMap(SipUri::peer)
                        .flatMap(TransportAddress::of)
                        .map(UeFlow::of))
                .orElseThrow(() -> new SipRefusal(Status.NOT_FOUND, "neither Route nor Request-URI names a UE"));
    }

    private static List<PublicIdentity> identities(SipRequest request, String header) {
        return request.headers().addresses(header).stream()
                .flatMap(address -> address.identity().stream())
                .toList();
    }
}
