package org.imstier.pcscf.registration;

import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.SessionId;
import org.imstier.common.monitor.Logs;
import org.imstier.diameter.base.Avps;
import org.imstier.diameter.base.DiameterException;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.base.Result;
import org.imstier.diameter.node.RequestHandler;
import org.imstier.pcscf.hop.Core;
import org.imstier.pcscf.hop.UeFlow;
import org.imstier.service.link.MasterLink;
import org.imstier.sip.message.CSeq;
import org.imstier.sip.message.CallId;
import org.imstier.sip.message.Headers;
import org.imstier.sip.message.Method;
import org.imstier.sip.message.Nonces;
import org.imstier.sip.message.SipPeer;
import org.imstier.sip.message.SipRequest;
import org.imstier.sip.message.SipUri;
import org.imstier.sip.proxy.Target;
import org.imstier.sip.proxy.UserAgentClient;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Ends a registration whose signalling session the policy server has aborted, and tells the core. */
public record AddressLoss(
        Registrations registrations, RegEvents regEvents, Core core, UserAgentClient client, MasterLink link)
        implements RequestHandler {
    private static final Logger log = LoggerFactory.getLogger(AddressLoss.class);
    private static final String REASON = "the UE's gateway session has ended, and its address with it";

    /** A Re-Auth-Request only asks whether the session is still known. */
    @Override
    public CompletableFuture<DiameterMessage> handle(DiameterMessage request, DiameterIdentity peer) {
        boolean aborted = switch (request.command()) {
            case GQ_ABORT_SESSION, RX_ABORT_SESSION -> true;
            case GQ_RE_AUTH, RX_RE_AUTH -> false;
            default -> throw request.command().notHandledHere();
        };
        SessionId session = request.sessionId();
        UeFlow flow = session.signallingFlow()
                .flatMap(UeFlow::fromToken)
                .orElseThrow(() -> DiameterException.unknownSession(session));
        return (aborted
                        ? registrations.abort(flow, session, REASON)
                        : registrations.update(flow, REASON, UnaryOperator.identity()))
                .thenApply(change -> {
                    if (!session.equals(change.before().session())) {
                        throw DiameterException.unknownSession(session);
                    }
                    if (aborted) {
                        change.before().bindings().forEach(binding -> tellCore(flow, binding));
                    }
                    return request.answer(link.origin(), Result.SUCCESS, Avps.NONE);
                });
    }

    /** The contacts go without their instance id, which by now may name the device's contact at its next address. */
    private void tellCore(UeFlow flow, Binding binding) {
        regEvents.unsubscribe(flow, binding);
        Device device = binding.device();
        String domain = SipUri.tryParse(binding.addressOfRecord().uri())
                .flatMap(SipUri::peer)
                .map(SipPeer::uriHost)
                .orElse(null);
        if (device == null || domain == null) {
            return;
        }
        String user = "<" + binding.addressOfRecord() + ">";
        String privateIdentity = device.privateIdentity();
        SipRequest register = SipRequest.of(
                        "sip:" + domain,
                        user + ";tag=" + Nonces.next(),
                        user,
                        CallId.random(),
                        new CSeq(1, Method.REGISTER))
                .mapHeaders(headers -> headers.replacing(
                                "Contact",
                                device.contacts().stream()
                                        .map(contact -> "<" + contact.uri() + ">;expires=0")
                                        .toList())
                        .with("Expires", "0")
                        .with("Supported", "path")
                        .with(
                                privateIdentity == null
                                        ? Headers.NONE
                                        : Headers.NONE.with(
                                                AuthorizationHeader.onBehalfOf(privateIdentity, domain, flow))));
        Target target = core.target(register)
                .mapRequest((request, hop) -> request.mapHeaders(
                        headers -> headers.with("Path", core.endToward(hop).route(flow.token()))));
        Consumer<String> untold = why -> Logs.about(flow.address(), log.atInfo())
                .log("The core keeps {} until it expires: {}", binding.addressOfRecord(), why);
        Futures.detach(
                client.send(target).thenAccept(response -> {
                    if (!response.isSuccess()) {
                        untold.accept("it has answered our REGISTER with " + response.status());
                    }
                }),
                failure -> untold.accept(Futures.describe(failure)));
    }
}
