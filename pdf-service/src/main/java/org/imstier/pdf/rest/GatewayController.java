package org.imstier.pdf.rest;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.data.Octets;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.FlowId;
import org.imstier.common.id.Nsapi;
import org.imstier.common.id.SessionId;
import org.imstier.diameter.base.DiameterException;
import org.imstier.diameter.base.Origin;
import org.imstier.diameter.common.UeIdentification;
import org.imstier.diameter.gx.BearerEvent;
import org.imstier.diameter.gx.BearerId;
import org.imstier.diameter.gx.CreditControlRequest;
import org.imstier.diameter.gx.RuleReport;
import org.imstier.diameter.gx.SessionReport;
import org.imstier.pdf.engine.GatewaySessions;
import org.imstier.pdf.engine.Subscribers;
import org.imstier.pdf.subscriber.CreditControl;
import org.imstier.pdf.subscriber.GatewaySession;
import org.imstier.pdf.subscriber.Subscriber;
import org.imstier.pdf.view.ContextView;
import org.imstier.pdf.view.GatewaySessionView;
import org.imstier.policy.binding.BindingInformation;
import org.imstier.policy.binding.BindingMode;
import org.imstier.service.api.RestSessions;
import org.imstier.service.api.UeBody;
import org.imstier.service.http.Inputs;
import org.imstier.store.pin.Holder;
import org.imstier.store.pin.PinRequest;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;

/** Gx for gateways that have no Diameter. Each request is the Credit-Control-Request that it would have been. */
@RestController
@RequestMapping("/api/v1/gateways/{gateway}/sessions/{session}")
class GatewayController {
    private final GatewaySessions sessions;
    private final Subscribers subscribers;
    private final RestSessions rest;
    private final RestTurns turns;

    /** The body that opens a session. */
    record Opening(@Nullable UeBody ue) {}

    /** What the UE has presented for a context. */
    record Presentation(
            @Nullable List<Binding> bindings, @Nullable BindingMode mode) {}

    /** A token in hexadecimal, and its flows; without any, all of them. */
    record Binding(@Nullable String token, @Nullable List<Flow> flows) {
        BindingInformation read() {
            return new BindingInformation(
                    Inputs.required("token", token, hex -> Octets.fromHex(hex.strip())),
                    Inputs.each("flows", flows, Flow::read));
        }
    }

    /** A flow identifier. */
    record Flow(@Nullable Integer component, @Nullable Integer flow) {
        FlowId read() {
            return new FlowId(MediaBody.numberOf("component", component), MediaBody.numberOf("flow", flow));
        }
    }

    /** Whether a context is out of reach for now. */
    record Reach(@Nullable Boolean lost) {}

    /** The session that a path names. */
    private record Target(SessionId id, CreditControl.Sender sender) {
        static Target of(String gateway, String session) {
            DiameterIdentity name = RestSessions.gateway(gateway);
            return new Target(
                    RestSessions.gatewaySession(gateway, session),
                    new CreditControl.Sender(new Origin(name, name), true));
        }

        Holder holder() {
            return Holder.gatewaySession(id);
        }

        GatewaySession in(Subscriber subscriber) {
            return subscriber.gatewaySession(id).orElseThrow(() -> DiameterException.unknownSession(id));
        }

        ContextView contextIn(Subscriber subscriber, Nsapi nsapi) {
            GatewaySession session = in(subscriber);
            return session.context(bearerOf(nsapi))
                    .map(context -> ContextView.of(session, context))
                    .orElseThrow(() -> new ResponseStatusException(
                            HttpStatus.NOT_FOUND, "the session has no context with NSAPI " + nsapi));
        }
    }

    GatewayController(GatewaySessions sessions, Subscribers subscribers, RestSessions rest, RestTurns turns) {
        this.sessions = sessions;
        this.subscribers = subscribers;
        this.rest = rest;
        this.turns = turns;
    }

    @PutMapping
    CompletableFuture<GatewaySessionView> open(
            @PathVariable String gateway, @PathVariable String session, @RequestBody byte[] body) {
        Target target = Target.of(gateway, session);
        PinRequest claim = rest.pinOfGateway(gateway, session, body);
        return turns.open(claim, () -> sessions.open(initial(target, body), target.sender(), claim))
                .thenCompose(outcome -> subscribers
                        .pdfOf(target.holder())
                        .thenApply(pdf -> GatewaySessionView.of(target.in(outcome.subscriber()), pdf)));
    }

    @GetMapping
    CompletableFuture<GatewaySessionView> read(@PathVariable String gateway, @PathVariable String session) {
        Target target = Target.of(gateway, session);
        return subscribers
                .read(target.holder())
                .thenApply(subscriber -> GatewaySessionView.of(target.in(subscriber), subscribers.pdf()));
    }

    @DeleteMapping
    @ResponseStatus(HttpStatus.NO_CONTENT)
    CompletableFuture<Void> close(@PathVariable String gateway, @PathVariable String session) {
        Target target = Target.of(gateway, session);
        return turns.close(
                target.holder(),
                () -> sessions.creditControl(CreditControlRequest.termination(target.id(), 0), target.sender()));
    }

    @PutMapping("/contexts/{nsapi}")
    CompletableFuture<ContextView> present(
            @PathVariable String gateway,
            @PathVariable String session,
            @PathVariable String nsapi,
            @RequestBody(required = false) byte @Nullable [] body) {
        Target target = Target.of(gateway, session);
        Nsapi context = nsapiOf(nsapi);
        Presentation presented = Inputs.body(body, Presentation.class);
        BearerEvent event = new BearerEvent(
                BearerEvent.Operation.MODIFICATION,
                bearerOf(context),
                context,
                requireNonNullElse(presented.mode(), BindingMode.REPLACE),
                Inputs.each("bindings", presented.bindings(), Binding::read));
        return update(target, CreditControlRequest.update(target.id(), 0, event))
                .thenApply(subscriber -> target.contextIn(subscriber, context));
    }

    @GetMapping("/contexts/{nsapi}")
    CompletableFuture<ContextView> decision(
            @PathVariable String gateway, @PathVariable String session, @PathVariable String nsapi) {
        Target target = Target.of(gateway, session);
        Nsapi context = nsapiOf(nsapi);
        return subscribers.read(target.holder()).thenApply(subscriber -> target.contextIn(subscriber, context));
    }

    @PutMapping("/contexts/{nsapi}/bearer")
    CompletableFuture<ContextView> reportReach(
            @PathVariable String gateway,
            @PathVariable String session,
            @PathVariable String nsapi,
            @RequestBody(required = false) byte @Nullable [] body) {
        Target target = Target.of(gateway, session);
        Nsapi context = nsapiOf(nsapi);
        RuleReport.Status status = Inputs.required(
                "lost",
                Inputs.body(body, Reach.class).lost(),
                lost -> lost ? RuleReport.Status.TEMPORARILY_INACTIVE : RuleReport.Status.ACTIVE);
        CreditControlRequest request = new CreditControlRequest(
                        target.id(), CreditControlRequest.Type.UPDATE, 0, UeIdentification.NONE, null, null)
                .reporting(SessionReport.of(RuleReport.ofBearer(bearerOf(context), status)));
        return update(target, request).thenApply(subscriber -> target.contextIn(subscriber, context));
    }

    @DeleteMapping("/contexts/{nsapi}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    CompletableFuture<Void> release(
            @PathVariable String gateway, @PathVariable String session, @PathVariable String nsapi) {
        Target target = Target.of(gateway, session);
        Nsapi context = nsapiOf(nsapi);
        return RestTurns.evenIfUnknown(update(
                target,
                CreditControlRequest.update(target.id(), 0, BearerEvent.termination(bearerOf(context), context))));
    }

    private CompletableFuture<Subscriber> update(Target target, CreditControlRequest request) {
        return turns.within(target.holder(), () -> sessions.creditControl(request, target.sender()))
                .thenApply(CreditControl.Outcome::subscriber);
    }

    private static CreditControlRequest initial(Target target, byte[] body) {
        UeBody ue = Inputs.required("ue", Inputs.body(body, Opening.class).ue(), given -> given);
        return new CreditControlRequest(
                target.id(),
                CreditControlRequest.Type.INITIAL,
                0,
                ue.identification(),
                ue.scope().apn(),
                null);
    }

    private static Nsapi nsapiOf(String text) {
        return Inputs.required("the NSAPI", text, digits -> new Nsapi(Integer.parseInt(digits)));
    }

    private static BearerId bearerOf(Nsapi nsapi) {
        return new BearerId(Octets.of(nsapi.value()));
    }
}
