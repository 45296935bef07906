package org.imstier.pdf.adapter.server;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.time.Clock;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.diameter.base.Avps;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.base.Result;
import org.imstier.diameter.node.RequestHandler;
import org.imstier.pdf.adapter.diameter.DiameterMapping;
import org.imstier.pdf.adapter.gx.GxServer;
import org.imstier.pdf.adapter.rx.RxServer;
import org.imstier.pdf.domain.RefusalException;
import org.imstier.service.link.DiameterSettings;
import org.imstier.service.routing.FenceAvp;
import org.imstier.service.routing.SessionRouter;
import org.imstier.store.pin.Fence;
import org.springframework.stereotype.Component;

/** Hands each Diameter request for a UE that is pinned to this PDF to its adapter, and makes the answer. */
@Component
public record PolicyServer(DiameterSettings diameter, RxServer rx, GxServer gx, Clock clock) implements RequestHandler {
    @Override
    public CompletableFuture<DiameterMessage> handle(DiameterMessage request, DiameterIdentity peer) {
        SessionRouter.checkTimeLimit(request, clock);
        Fence fence = FenceAvp.read(request);
        CompletableFuture<Avps> body = switch (request.command()) {
            case GQ_AA, RX_AA -> rx.authorize(request, fence);
            case GQ_SESSION_TERMINATION, RX_SESSION_TERMINATION -> rx.terminate(request, fence);
            case GX_CREDIT_CONTROL -> gx.creditControl(request, fence);
            case GQ_RE_AUTH, GQ_ABORT_SESSION, RX_RE_AUTH, RX_ABORT_SESSION, GX_RE_AUTH ->
                throw request.command().notHandledHere();
        };
        return body.thenApply(avps -> request.answer(diameter.origin(), Result.SUCCESS, avps))
                .exceptionallyCompose(failure -> fence != null && isPinnedElsewhere(failure)
                        ? completedFuture(request.answer(diameter.origin(), Result.STALE_PIN, Avps.NONE))
                        : failedFuture(DiameterMapping.withResultCode(failure)));
    }

    private static boolean isPinnedElsewhere(Throwable failure) {
        return Futures.cause(failure) instanceof RefusalException refusal
                && refusal.reason() == RefusalException.Reason.PINNED_ELSEWHERE;
    }
}
