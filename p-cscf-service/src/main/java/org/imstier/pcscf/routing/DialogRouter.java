package org.imstier.pcscf.routing;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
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

/**
 * What is the same in both directions: a call's requests go through its procedures, and we stay on each dialog's path.
 */
record DialogRouter(LocalEnds ends, CallProcedures calls) {
    private static final Set<String> CREATE_DIALOGS = Set.of(Method.INVITE, Method.SUBSCRIBE, Method.REFER);

    CompletableFuture<Routing.Forward> initial(InitialRequest initial) {
        return initial.request().is(Method.INVITE)
                ? calls.onInvitation(initial)
                : completedFuture(new Routing.Forward(initial.route().apply(initial.request()), ResponseFilter.NONE));
    }

    /** @param ue its flow. The call is read while that is still being looked up */
    CompletableFuture<Routing.Forward> inDialog(
            InboundRequest inbound, SipRequest request, Party sender, CompletableFuture<UeFlow> ue) {
        UeFlow recorded = UeFlow.fromToken(inbound.routeUser()).orElse(null);
        return calls.onRequestInDialog(request, sender, recorded, ue)
                .thenCombine(
                        ue,
                        (forward, flow) -> new Routing.Forward(
                                recordingRoute(forward.targets().get(0), inbound, sender, flow), forward.filter()));
    }

    /** The flow of the emergency call that a UE's request is in, if it comes from that flow's address as protected. */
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
     * A NOTIFY has a To tag even when it is what makes the dialog (RFC 6665 4.3). A UE is given the end of its flow,
     * also when this one request is too large for that.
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
}
