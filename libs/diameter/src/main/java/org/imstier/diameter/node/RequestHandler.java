package org.imstier.diameter.node;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.base.OriginState;

/** The application behind a node. */
public interface RequestHandler {

    /**
     * Runs on an I/O thread, and must not block.
     *
     * @param peer the neighbour that delivered the request, which need not be its origin
     * @return the answer, or a {@link DiameterException} to refuse with
     */
    CompletableFuture<DiameterMessage> handle(DiameterMessage request, DiameterIdentity peer);

    /** A link has opened to a peer that has given its state. This comes before any of its requests. */
    default void onLink(OriginState state) {}

    /** A link has opened to a peer. This comes before any of its requests. */
    default void onOpen(Neighbour neighbour) {
        Optional.ofNullable(neighbour.state()).ifPresent(this::onLink);
    }
}
