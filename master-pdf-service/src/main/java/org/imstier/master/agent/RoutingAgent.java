package org.imstier.master.agent;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Mailboxes;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.diameter.af.AaRequest;
import org.imstier.diameter.base.Avp;
import org.imstier.diameter.base.BaseAvps;
import org.imstier.diameter.base.Command;
import org.imstier.diameter.base.DiameterException;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.base.Origin;
import org.imstier.diameter.base.Result;
import org.imstier.diameter.common.UeIdentification;
import org.imstier.diameter.gx.CreditControlRequest;
import org.imstier.diameter.node.NotSentException;
import org.imstier.diameter.node.RequestHandler;
import org.imstier.store.pin.Holder;
import org.imstier.store.pin.LivePdf;
import org.imstier.store.pin.Pin;
import org.imstier.store.pin.PinDirectory;

/**
 * Routes each request of a session to the PDF of its UE, and keeps the session among the holders of that pin from its
 * first request to its last answer. A PDF's own requests go to their Destination-Host.
 */
public final class RoutingAgent implements RequestHandler {
    private final Origin origin;
    private final PinDirectory pins;
    private final Forwarder forwarder;
    /** Keeps a session's release from overtaking its claim. */
    private final Mailboxes<Holder> sessions;

    public RoutingAgent(Origin origin, PinDirectory pins, Forwarder forwarder, Executor executor) {
        this.origin = origin;
        this.pins = pins;
        this.forwarder = forwarder;
        this.sessions = new Mailboxes<>(executor);
    }

    @Override
    public CompletableFuture<DiameterMessage> handle(DiameterMessage received, DiameterIdentity peer) {
        Command command = received.command();
        checkRoute(received);
        DiameterMessage request = received.receivedFrom(peer);
        Holder holder = switch (command.application()) {
            case GQ -> Holder.afSession(request.sessionId());
            case GX -> Holder.gatewaySession(request.sessionId());
            case RX -> throw new DiameterException(Result.APPLICATION_UNSUPPORTED, "this tier does not serve Rx");
        };
        CompletableFuture<DiameterMessage> answer = switch (command) {
            case GQ_AA -> sessions.submit(holder, () -> open(holder, AaRequest.ueOf(request), request));
            case GQ_SESSION_TERMINATION -> sessions.submit(holder, () -> close(holder, request));
            case GX_CREDIT_CONTROL -> sessions.submit(holder, () -> creditControl(holder, request));
            // Not queued: the peer may need an answer of its own in this session before it can answer.
            case GX_RE_AUTH, GQ_RE_AUTH, GQ_ABORT_SESSION -> fromPdf(holder, request, peer);
            case RX_AA, RX_SESSION_TERMINATION, RX_RE_AUTH, RX_ABORT_SESSION -> throw command.notHandledHere();
        };
        return answer.exceptionallyCompose(failure -> failedFuture(
                Futures.cause(failure) instanceof NotSentException
                        ? new DiameterException(Result.UNABLE_TO_DELIVER, Futures.describe(failure))
                        : failure));
    }

    /** RFC 6733 6.1.3 and 6.1.6. */
    private void checkRoute(DiameterMessage request) {
        if (request.avps().each(BaseAvps.ROUTE_RECORD, Avp::identity).contains(origin.host())) {
            throw new DiameterException(Result.LOOP_DETECTED, "the request has passed " + origin.host() + " before");
        }
        DiameterIdentity realm = request.avps().required(BaseAvps.DESTINATION_REALM, Avp::identity);
        if (!request.command().isSentByServer() && !realm.equals(origin.realm())) {
            throw new DiameterException(
                    Result.REALM_NOT_SERVED, "this tier serves realm " + origin.realm() + ", not " + realm);
        }
    }

    private CompletableFuture<DiameterMessage> creditControl(Holder holder, DiameterMessage request) {
        return switch (CreditControlRequest.typeOf(request)) {
            case INITIAL -> open(holder, UeIdentification.read(request.avps()), request);
            case UPDATE -> within(holder, request);
            case TERMINATION -> close(holder, request);
        };
    }

    /**
     * A first request that is refused, or is never sent, leaves nothing behind. One that times out keeps its place,
     * because the PDF may have opened the session and the request that ends it must find the same PDF.
     */
    private CompletableFuture<DiameterMessage> open(Holder holder, UeIdentification ue, DiameterMessage request) {
        return pins.claim(holder, ue.aliases()).thenCompose(claim -> {
            CompletableFuture<DiameterMessage> answer = toPdf(claim.pin(), request);
            if (!claim.isNewHolder()) {
                return answer;
            }
            return Futures.undoingOnFailure(
                            answer,
                            failure -> failure instanceof NotSentException ? pins.release(holder) : Futures.done())
                    .thenCompose(given -> releaseIf(!given.result().isSuccess(), holder, given));
        });
    }

    private CompletableFuture<DiameterMessage> within(Holder holder, DiameterMessage request) {
        return pins.find(holder)
                .thenCompose(pin ->
                        toPdf(pin.orElseThrow(() -> DiameterException.unknownSession(request.sessionId())), request));
    }

    private CompletableFuture<DiameterMessage> close(Holder holder, DiameterMessage request) {
        return within(holder, request)
                .thenCompose(answer -> releaseIf(answer.result().isSuccess() || isUnknown(answer), holder, answer));
    }

    private CompletableFuture<DiameterMessage> fromPdf(Holder holder, DiameterMessage request, DiameterIdentity peer) {
        DiameterIdentity destination = request.avps().required(BaseAvps.DESTINATION_HOST, Avp::identity);
        return pins.isPdf(peer)
                .thenCompose(isPdf -> isPdf
                        ? forwarder.forward(request, destination)
                        : failedFuture(new DiameterException(Result.AUTHORIZATION_REJECTED, peer + " is not a PDF")))
                .thenCompose(answer -> releaseIf(isUnknown(answer), holder, answer));
    }

    private CompletableFuture<DiameterMessage> toPdf(Pin pin, DiameterMessage request) {
        LivePdf pdf = pin.pdf();
        return pdf == null
                ? failedFuture(new NotSentException("no PDF is live"))
                : forwarder.forward(request, pdf.identity());
    }

    private CompletableFuture<DiameterMessage> releaseIf(boolean ended, Holder holder, DiameterMessage answer) {
        return ended ? pins.release(holder).thenApply(released -> answer) : completedFuture(answer);
    }

    private static boolean isUnknown(DiameterMessage answer) {
        return answer.result().equals(Result.UNKNOWN_SESSION_ID);
    }
}
