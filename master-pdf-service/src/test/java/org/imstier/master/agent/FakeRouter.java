package org.imstier.master.agent;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.imstier.master.agent.Fixtures.PDF;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.base.Result;
import org.imstier.service.routing.PinRouter;
import org.imstier.store.pin.LivePdf;
import org.imstier.store.pin.Pin;
import org.imstier.store.pin.SubscriberId;

/** Finds one pin for every session, and answers what it routes with {@link #outcome}. */
final class FakeRouter implements PinRouter {
    final List<DiameterMessage> routed = new ArrayList<>();
    CompletableFuture<Pin> pin = pinAt(PDF);
    Function<DiameterMessage, CompletableFuture<DiameterMessage>> outcome =
            request -> FakeNetwork.answer(request, Result.SUCCESS);

    static CompletableFuture<Pin> pinAt(LivePdf pdf) {
        return completedFuture(new Pin(new SubscriberId("ue"), pdf, Map.of()));
    }

    @Override
    public CompletableFuture<DiameterMessage> route(DiameterMessage request) {
        routed.add(request);
        return outcome.apply(request);
    }

    @Override
    public CompletableFuture<Pin> locate(DiameterMessage request) {
        return pin;
    }
}
