package org.imstier.service.routing;

import java.util.concurrent.CompletableFuture;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.store.pin.Pin;

/** Takes a client's Diameter request to the PDF that its UE is pinned to. */
public interface PinRouter {
    /** @return the PDF's answer, whatever its result */
    CompletableFuture<DiameterMessage> route(DiameterMessage request);

    /** Finds the pin that {@link #route} would use, here or at a PDF, and sends nothing. */
    CompletableFuture<Pin> locate(DiameterMessage request);
}
