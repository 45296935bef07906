package org.imstier.pdf.adapter.rest;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.data.Octets;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.FlowId;
import org.imstier.common.id.Nsapi;
import org.imstier.common.id.SessionId;
import org.imstier.pdf.adapter.diameter.DiameterMapping;
import org.imstier.pdf.adapter.rest.view.ContextView;
import org.imstier.pdf.adapter.rest.view.GatewaySessionView;
import org.imstier.pdf.application.GatewaySessions;
import org.imstier.pdf.application.Subscribers;
import org.imstier.pdf.domain.AccessNetwork;
import org.imstier.pdf.domain.BearerIdentifier;
import org.imstier.pdf.domain.PeerName;
import org.imstier.pdf.domain.procedure.BearerRequest;
import org.imstier.pdf.domain.procedure.GatewayRequest;
import org.imstier.pdf.domain.procedure.IpCanProcedures;
import org.imstier.pdf.domain.rules.RuleStatusReport;
import org.imstier.pdf.domain.rules.RuleStatusReport.Status;
import org.imstier.pdf.domain.session.GatewaySession;
import org.imstier.pdf.domain.session.ProvisioningMode;
import org.imstier.pdf.domain.session.Subscriber;
import org.imstier.policy.binding.BindingInformation;
import org.imstier.policy.binding.BindingMode;
import org.imstier.policy.gateway.GatewayProfile;
import org.imstier.policy.operator.DefaultBearer;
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

/** The sessions and contexts of gateways that have no Diameter. */
@RestController
@RequestMapping("/api/v1/gateways/{gateway}/sessions/{session}")
record GatewayController(GatewaySessions sessions, Subscribers subscribers, RestSessions rest, RestSessionQueue queue) {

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
    private record Target(SessionId id, PeerName gateway) {
        static Target of(String gateway, String session) {
            DiameterIdentity name = RestSessions.gateway(gateway);
            return new Target(RestSessions.gatewaySession(gateway, session), new PeerName(name, name));
        }

        Holder holder() {
            return Holder.gatewaySession(id);
        }

        ContextView contextIn(Subscriber subscriber, Nsapi nsapi) {
            GatewaySession session = subscriber.requireGatewaySession(id);
            return session.context(bearerOf(nsapi))
                    .map(context -> ContextView.of(session, context))
                    .orElseThrow(() -> new ResponseStatusException(
                            HttpStatus.NOT_FOUND, "the session has no context with NSAPI " + nsapi));
        }
    }

    @PutMapping
    CompletableFuture<GatewaySessionView> open(
            @PathVariable String gateway, @PathVariable String session, @RequestBody byte[] body) {
        Target target = Target.of(gateway, session);
        PinRequest claim = rest.pinOfGateway(gateway, session, body);
        return queue.open(claim, () -> sessions.establish(establishment(target, body), claim))
                .thenCompose(outcome -> subscribers
                        .pdfOf(target.holder())
                        .thenApply(pdf ->
                                GatewaySessionView.of(outcome.subscriber().requireGatewaySession(target.id()), pdf)));
    }

    @GetMapping
    CompletableFuture<GatewaySessionView> read(@PathVariable String gateway, @PathVariable String session) {
        Target target = Target.of(gateway, session);
        return subscribers
                .read(target.holder())
                .thenApply(subscriber ->
                        GatewaySessionView.of(subscriber.requireGatewaySession(target.id()), subscribers.pdf()));
    }

    @DeleteMapping
    @ResponseStatus(HttpStatus.NO_CONTENT)
    CompletableFuture<Void> close(@PathVariable String gateway, @PathVariable String session) {
        Target target = Target.of(gateway, session);
        return queue.close(
                target.holder(),
                () -> sessions.terminate(new GatewayRequest.Termination(target.id(), List.of(), null), null));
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
        BearerRequest event = new BearerRequest(
                BearerRequest.Operation.MODIFICATION,
                bearerOf(context),
                context,
                requireNonNullElse(presented.mode(), BindingMode.REPLACE),
                Inputs.each("bindings", presented.bindings(), Binding::read),
                List.of());
        return modify(target, List.of(), event).thenApply(subscriber -> target.contextIn(subscriber, context));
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
        Status status = Inputs.required(
                "lost",
                Inputs.body(body, Reach.class).lost(),
                lost -> lost ? Status.TEMPORARILY_INACTIVE : Status.ACTIVE);
        return modify(target, List.of(new RuleStatusReport(List.of(), bearerOf(context), status, null)), null)
                .thenApply(subscriber -> target.contextIn(subscriber, context));
    }

    @DeleteMapping("/contexts/{nsapi}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    CompletableFuture<Void> release(
            @PathVariable String gateway, @PathVariable String session, @PathVariable String nsapi) {
        Target target = Target.of(gateway, session);
        Nsapi context = nsapiOf(nsapi);
        return RestSessionQueue.evenIfUnknown(modify(
                target,
                List.of(),
                new BearerRequest(
                        BearerRequest.Operation.TERMINATION,
                        bearerOf(context),
                        context,
                        BindingMode.ADD,
                        List.of(),
                        List.of())));
    }

    private CompletableFuture<Subscriber> modify(
            Target target, List<RuleStatusReport> reports, @Nullable BearerRequest bearer) {
        return queue.within(
                        target.holder(),
                        () -> sessions.modify(new GatewayRequest.Modification(target.id(), reports, bearer), null))
                .thenApply(IpCanProcedures.Outcome::subscriber);
    }

    private static GatewayRequest.Establishment establishment(Target target, byte[] body) {
        UeBody ue = Inputs.required("ue", Inputs.body(body, Opening.class).ue(), given -> given);
        // Such a gateway has no way to be asked for a context.
        GatewayRequest.AccessReport access =
                new GatewayRequest.AccessReport(AccessNetwork.UNKNOWN, false, DefaultBearer.UNKNOWN);
        return new GatewayRequest.Establishment(
                target.id(),
                target.gateway(),
                ProvisioningMode.EVENT_STREAM,
                GatewayProfile.STANDARD,
                DiameterMapping.namesOf(ue.identification()),
                ue.scope().apn(),
                access,
                List.of(),
                null);
    }

    private static Nsapi nsapiOf(String text) {
        return Inputs.required("the NSAPI", text, digits -> new Nsapi(Integer.parseInt(digits)));
    }

    private static BearerIdentifier bearerOf(Nsapi nsapi) {
        return new BearerIdentifier(Octets.of(nsapi.value()));
    }
}
