package org.imstier.pcscf.routing;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.imstier.common.concurrent.Futures;
import org.imstier.pcscf.call.CallProcedures;
import org.imstier.pcscf.call.InitialRequest;
import org.imstier.pcscf.hop.UeFlow;
import org.imstier.policy.sdp.Party;
import org.imstier.sip.message.Method;
import org.imstier.sip.message.SipRequest;
import org.imstier.sip.message.Transport;
import org.imstier.sip.proxy.InboundRequest;
import org.imstier.sip.proxy.ResponseFilter;
import org.imstier.sip.proxy.Routing;
import org.imstier.sip.proxy.Target;
import org.imstier.sip.transport.LocalEnds;
import org.imstier.store.table.ConflictException;

/** Routing that is the same in both directions: hands a call's requests to its procedures, and record-routes. */
record DialogRouter(LocalEnds ends, CallProcedures calls) {
    private static final Set<String> CREATE_DIALOGS = Set.of(Method.INVITE, Method.SUBSCRIBE, Method.REFER);

    CompletableFuture<Routing.Forward> initial(InitialRequest initial) {
        return initial.request().is(Method.INVITE)
                ? calls.onInvitation(initial)
                : initial.registered()
                        .thenApply(proved ->
                                new Routing.Forward(initial.route().apply(initial.request()), ResponseFilter.NONE));
    }

    /**
     * @param apparent the UE's flow as the request shows it
     * @param lookup finds the UE's flow, for a call that has to be read
     */
    CompletableFuture<Routing.Forward> inDialog(
            InboundRequest inbound,
            SipRequest request,
            Party sender,
            UeFlow apparent,
            Supplier<CompletableFuture<UeFlow>> lookup) {
        UeFlow recorded = UeFlow.fromToken(inbound.routeUser()).orElse(null);
        Supplier<CompletableFuture<Routing.Forward>> byReading = () -> {
            CompletableFuture<UeFlow> ue = lookup.get();
            return calls.onRequestInDialog(request, sender, recorded, ue)
                    .thenCombine(ue, (forward, flow) -> recordingRoute(forward, inbound, sender, flow));
        };
        return calls.onRequestInRememberedCall(request, sender, requireNonNullElse(recorded, apparent), apparent)
                .map(routed -> routed.thenApply(forward -> recordingRoute(forward, inbound, sender, apparent))
                        .exceptionallyCompose(failure -> Futures.cause(failure) instanceof ConflictException
                                ? byReading.get()
                                : failedFuture(failure)))
                .orElseGet(byReading);
    }

    /** The flow of the emergency call that a request is in, if the request's source matches that flow. */
    CompletableFuture<Optional<UeFlow>> emergencyCaller(InboundRequest inbound) {
        UeFlow source = UeFlow.of(inbound);
        UeFlow recorded = UeFlow.fromToken(inbound.routeUser()).orElse(source);
        return calls.emergencyFlowOf(inbound.message(), recorded)
                .thenApply(found -> found.filter(flow -> flow.equals(source)
                        || (flow.address().equals(source.address())
                                && !flow.isProtected()
                                && flow.transport() != Transport.TLS)));
    }

    /**
     * Record-routes a request that makes a dialog, as a NOTIFY can although it has a To tag (RFC 6665 4.3). A UE is
     * given the transport of its flow, also when this one request is too large for that.
     */
    Target recordingRoute(Target target, InboundRequest inbound, Party sender, UeFlow flow) {
        SipRequest request = inbound.message();
        boolean createsDialog =
                request.is(Method.NOTIFY) || (CREATE_DIALOGS.contains(request.method()) && !request.isInDialog());
        return createsDialog
                ? target.mapRequest((forwarded, hop) -> ends.recordRoute(
                        forwarded, flow.token(), inbound.source(), sender == Party.UE ? hop.address() : flow.peer()))
                : target;
    }

    private Routing.Forward recordingRoute(Routing.Forward forward, InboundRequest inbound, Party sender, UeFlow flow) {
        return new Routing.Forward(recordingRoute(forward.targets().get(0), inbound, sender, flow), forward.filter());
    }
}
