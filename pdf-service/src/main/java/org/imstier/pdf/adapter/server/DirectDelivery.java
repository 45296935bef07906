package org.imstier.pdf.adapter.server;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.concurrent.CompletableFuture;
import org.imstier.common.concurrent.Futures;
import org.imstier.diameter.base.DiameterException;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.base.Origin;
import org.imstier.diameter.base.Redirect;
import org.imstier.diameter.node.NotSentException;
import org.imstier.service.routing.SessionRouter;
import org.imstier.store.pin.LivePdf;

/** For a peer that has come to this PDF directly: it is served here, or redirected if its UE's pin is elsewhere. */
public record DirectDelivery(Origin origin, PolicyServer server) implements SessionRouter.Delivery {

    @Override
    public CompletableFuture<DiameterMessage> deliver(DiameterMessage request, LivePdf pdf) {
        if (pdf.identity().equals(origin.host())) {
            return Futures.attempt(() -> server.handle(request, origin.host()))
                    .exceptionallyCompose(failure -> Futures.cause(failure) instanceof DiameterException refusal
                            ? completedFuture(request.answer(origin, refusal))
                            : failedFuture(failure));
        }
        Integer port = pdf.diameterPort();
        return port == null
                ? failedFuture(new NotSentException(
                        "the UE is pinned to " + pdf.identity() + ", which is reached only through a master"))
                : completedFuture(Redirect.answer(request, origin, pdf.identity(), port));
    }
}
