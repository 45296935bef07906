package org.imstier.gateway.control;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.concurrent.Futures;
import org.imstier.gateway.apn.AccessPoints;
import org.imstier.gateway.context.Connections;
import org.imstier.gateway.context.ControlTunnel;
import org.imstier.gateway.context.PdnConnection;
import org.imstier.gateway.context.PdpContext;
import org.imstier.gateway.policy.GxClient;
import org.imstier.gtp.codec.Cause;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.codec.MessageType;
import org.imstier.gtp.codec.Teid;
import org.imstier.gtp.tunnel.DeleteRequest;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Removes contexts, and with the last of them the Gx session and the address. The PDF is told first: if the gateway
 * then dies, it recovers a context that can be deleted again, where the other order would leave a session that nobody
 * ends.
 */
public final class Deactivation {
    private static final Logger log = LoggerFactory.getLogger(Deactivation.class);

    private final Connections connections;
    private final AccessPoints accessPoints;
    private final GxClient gx;

    public Deactivation(Connections connections, AccessPoints accessPoints, GxClient gx) {
        this.connections = connections;
        this.accessPoints = accessPoints;
        this.gx = gx;
    }

    CompletableFuture<Optional<GtpMessage>> delete(Teid teid, DeleteRequest request) {
        return connections.inTurn(teid, connection -> {
            PdpContext context = connection.require(request.nsapi());
            ControlTunnel control = connection.controlOf(context);
            List<PdpContext> siblings = connection.contextsUnder(control.gateway());
            if (!request.teardown() && siblings.size() == 1 && context.membership() == null) {
                // The SGSN believes in another context, so a Create may be on its way (TS 29.060 7.3.5).
                log.info("{}: ignored a Delete of the last context that has no Teardown Ind", connection);
                return completedFuture(Optional.empty());
            }
            GtpMessage accepted = GtpMessage.responseTo(
                    MessageType.DELETE_PDP_CONTEXT_REQUEST, control.sgsn().teid(), Cause.REQUEST_ACCEPTED);
            return releaseEach(connection, request.teardown() ? siblings : List.of(context))
                    .thenApply(released -> Optional.of(accepted));
        });
    }

    /** Runs in the UE's turn, as do the methods below. */
    CompletableFuture<Void> release(PdnConnection connection) {
        return gx.close(connection)
                .thenCompose(closed -> connections.remove(connection))
                .thenRun(() -> {
                    accessPoints.release(connection.access());
                    log.info("{}: released", connection);
                });
    }

    CompletableFuture<Void> release(PdnConnection connection, PdpContext context) {
        if (isLast(connection)) {
            return release(connection);
        }
        PdnConnection reporting = connections.nextRequest(connection);
        return gx.reportRelease(reporting, context).thenCompose(reported -> releaseRevoked(reporting, context));
    }

    /** Removes a context whose end the PDF already knows of. */
    CompletableFuture<Void> releaseRevoked(PdnConnection connection, PdpContext context) {
        return isLast(connection)
                ? release(connection)
                : connections
                        .save(connection.without(context))
                        .thenRun(() -> log.info("{}: released context {}", connection, context.nsapi()));
    }

    private CompletableFuture<Void> releaseEach(PdnConnection connection, List<PdpContext> contexts) {
        if (contexts.size() == connection.contexts().size()) {
            return release(connection);
        }
        CompletableFuture<Void> released = Futures.done();
        for (PdpContext context : contexts) {
            released = released.thenCompose(before ->
                    release(connections.byControlTeid(connection.teid()).orElseThrow(), context));
        }
        return released;
    }

    private static boolean isLast(PdnConnection connection) {
        return connection.contexts().size() == 1;
    }
}
