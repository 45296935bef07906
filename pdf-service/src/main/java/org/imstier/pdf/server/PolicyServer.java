package org.imstier.pdf.server;

import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.concurrent.CompletableFuture;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.diameter.af.AaAnswer;
import org.imstier.diameter.af.AaRequest;
import org.imstier.diameter.base.Avps;
import org.imstier.diameter.base.DiameterException;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.base.Origin;
import org.imstier.diameter.base.Result;
import org.imstier.diameter.gx.BearerDecision;
import org.imstier.diameter.gx.BindingRejections;
import org.imstier.diameter.gx.CreditControlRequest;
import org.imstier.diameter.node.RequestHandler;
import org.imstier.policy.binding.BindingRejectedException;
import org.imstier.store.table.ConflictException;

/** Hands each request to the server of its application. */
public final class PolicyServer implements RequestHandler {
    private final Origin origin;
    private final GqServer gq;
    private final GxServer gx;

    public PolicyServer(Origin origin, GqServer gq, GxServer gx) {
        this.origin = origin;
        this.gq = gq;
        this.gx = gx;
    }

    @Override
    public CompletableFuture<DiameterMessage> handle(DiameterMessage request, DiameterIdentity peer) {
        CompletableFuture<Avps> body = switch (request.command()) {
            case GQ_AA ->
                gq.authorize(AaRequest.read(request), request.origin()).thenApply(AaAnswer::toAvps);
            case GQ_SESSION_TERMINATION -> gq.terminate(request.sessionId()).thenApply(done -> Avps.NONE);
            case GX_CREDIT_CONTROL ->
                gx.creditControl(CreditControlRequest.read(request), request.origin())
                        .thenApply(
                                decision -> decision.map(BearerDecision::toAvps).orElse(Avps.NONE));
            default -> throw request.command().notHandledHere();
        };
        return body.thenApply(avps -> request.answer(origin, Result.SUCCESS, avps))
                .exceptionallyCompose(failure -> failedFuture(toRefusal(Futures.cause(failure))));
    }

    private static Throwable toRefusal(Throwable failure) {
        if (failure instanceof BindingRejectedException rejection) {
            return BindingRejections.toRefusal(rejection);
        }
        return failure instanceof ConflictException
                ? new DiameterException(Result.TOO_BUSY, "the UE is moving to another PDF")
                : failure;
    }
}
