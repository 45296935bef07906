package org.imstier.pcscf.routing;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.imstier.common.concurrent.WorkGate;
import org.imstier.common.net.IpAddress;
import org.imstier.pcscf.emergency.EmergencyService;
import org.imstier.pcscf.emergency.EmergencySettings;
import org.imstier.pcscf.hop.Core;
import org.imstier.pcscf.hop.UeFlow;
import org.imstier.pcscf.registration.RegEvents;
import org.imstier.pcscf.trace.SipTrace;
import org.imstier.sip.message.Headers;
import org.imstier.sip.message.Method;
import org.imstier.sip.message.SipRefusal;
import org.imstier.sip.message.SipRequest;
import org.imstier.sip.message.SipResponse;
import org.imstier.sip.message.SipUri;
import org.imstier.sip.message.Status;
import org.imstier.sip.proxy.InboundRequest;
import org.imstier.sip.proxy.ProxyHandler;
import org.imstier.sip.proxy.Routing;
import org.imstier.sip.transport.LocalEnds;
import org.springframework.context.annotation.Import;

/** Tells a UE's requests from the core's, gives each to the procedures of its side, and traces them. */
@Import({UeRequests.class, CoreRequests.class, DialogRouter.class, SecurityAgreement.class})
public record RequestRouter(
        LocalEnds ends,
        Core core,
        UeRequests fromUe,
        CoreRequests fromCore,
        RegEvents regEvents,
        SipTrace trace,
        WorkGate gate,
        EmergencySettings emergencies)
        implements ProxyHandler {
    /** The option tags that a proxy need do nothing about, or that a later hop handles. */
    private static final Set<String> KNOWN_EXTENSIONS =
            Set.of(SecurityAgreement.TAG, "privacy", "path", "100rel", "precondition", "timer");

    @Override
    public CompletableFuture<Routing> route(InboundRequest inbound) {
        boolean sentByCore = core.sent(inbound);
        EmergencyService emergency =
                sentByCore ? null : emergencies.classify(inbound.message()).orElse(null);
        return gate.admit(
                priorityOf(inbound.message(), sentByCore, emergency != null),
                () -> sentByCore
                        ? routeFromCore(inbound)
                        : forwarding(inbound.message(), () -> fromUe.route(inbound, emergency)));
    }

    @Override
    public Consumer<SipResponse> observe(InboundRequest inbound) {
        boolean sentByCore = core.sent(inbound);
        IpAddress ue = sentByCore
                ? notifiedFlow(inbound.message())
                        .or(() -> CoreRequests.addressee(inbound))
                        .map(UeFlow::address)
                        .orElse(null)
                : inbound.source().address();
        return trace.observe(inbound.message(), ue, sentByCore);
    }

    private CompletableFuture<Routing> routeFromCore(InboundRequest inbound) {
        SipRequest request = inbound.message();

        Optional<UeFlow> subscribed = notifiedFlow(request);
        if (subscribed.isPresent()) {
            return regEvents.onNotify(request, subscribed.get()).thenApply(Routing.Answer::new);
        }
        if (request.is(Method.SUBSCRIBE) && ownFlow(request.from().uri()).isPresent()) {
            throw new SipRefusal(
                    Status.BAD_EVENT, "the core has routed our own subscription to the UE, so it has no reg event");
        }
        UeFlow flow = CoreRequests.addressee(inbound)
                .orElseThrow(() -> new SipRefusal(Status.NOT_FOUND, "neither Route nor Request-URI names a UE"));
        return forwarding(request, () -> fromCore.route(inbound, flow));
    }

    private static CompletableFuture<Routing> forwarding(
            SipRequest request, Supplier<CompletableFuture<Routing.Forward>> procedure) {
        checkExtensions(request);
        return procedure.get().thenApply(Routing.class::cast);
    }

    /**
     * An overloaded P-CSCF refuses new work first. A REGISTER mostly keeps what there is, and a request from the core
     * has passed its sender's P-CSCF.
     */
    private static WorkGate.Priority priorityOf(SipRequest request, boolean fromCore, boolean emergency) {
        if (request.isInDialog() || emergency) {
            return WorkGate.Priority.ESSENTIAL;
        }
        return fromCore || request.is(Method.REGISTER) ? WorkGate.Priority.FOLLOWING : WorkGate.Priority.NEW;
    }

    /** The flow that one of our own URIs stands for. */
    private Optional<UeFlow> ownFlow(String uri) {
        return SipUri.tryParse(uri).filter(ends::areNamedBy).flatMap(own -> UeFlow.fromToken(own.user()));
    }

    /** The flow whose reg event subscription a NOTIFY is in. */
    private Optional<UeFlow> notifiedFlow(SipRequest request) {
        return request.is(Method.NOTIFY) ? ownFlow(request.uri()) : Optional.empty();
    }

    /** Refuses a request whose Proxy-Require has an unknown tag (RFC 3261 16.3, step 5). */
    private static void checkExtensions(SipRequest request) {
        if (!request.headers().has("Proxy-Require")) {
            return;
        }
        List<String> unknown = request.headers().values("Proxy-Require").stream()
                .filter(tag -> !KNOWN_EXTENSIONS.contains(tag.toLowerCase(Locale.ROOT)))
                .toList();
        if (!unknown.isEmpty() && !request.is(Method.ACK)) {
            throw new SipRefusal(
                    Status.BAD_EXTENSION,
                    "Proxy-Require names an extension that the P-CSCF lacks",
                    Headers.NONE.with("Unsupported", String.join(", ", unknown)));
        }
    }
}
