package org.imstier.gateway.control;

import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.data.Octets;
import org.imstier.gateway.context.Connections;
import org.imstier.gateway.context.PdnConnection;
import org.imstier.gtp.codec.Cause;
import org.imstier.gtp.codec.GtpException;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.codec.IeType;
import org.imstier.gtp.codec.MessageType;
import org.imstier.gtp.codec.Teid;
import org.imstier.gtp.element.Identifiers;
import org.imstier.gtp.path.ControlEndpoint;
import org.imstier.gtp.tunnel.CreateRequest;
import org.imstier.gtp.tunnel.DeleteRequest;
import org.imstier.gtp.tunnel.RequestedContext;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Hands each request of an SGSN to its procedure, and turns every failure into a rejection with its cause. */
public final class SgsnRequests implements ControlEndpoint.Handler {
    private static final Logger log = LoggerFactory.getLogger(SgsnRequests.class);

    private final int restartCounter;
    private final Connections connections;
    private final Activation activation;
    private final Modification modification;
    private final Deactivation deactivation;

    public SgsnRequests(
            int restartCounter,
            Connections connections,
            Activation activation,
            Modification modification,
            Deactivation deactivation) {
        this.restartCounter = restartCounter;
        this.connections = connections;
        this.activation = activation;
        this.modification = modification;
        this.deactivation = deactivation;
    }

    public int restartCounter() {
        return restartCounter;
    }

    @Override
    public CompletableFuture<Optional<GtpMessage>> handle(GtpMessage request) {
        Optional<PdnConnection> known = connections.byControlTeid(request.teid());
        return Futures.attempt(() -> dispatch(request))
                .exceptionally(failure -> Optional.of(reject(request, known, Futures.cause(failure))))
                .thenApply(response -> response.map(this::withRecovery));
    }

    private CompletableFuture<Optional<GtpMessage>> dispatch(GtpMessage request) {
        return switch (request.type()) {
            case CREATE_PDP_CONTEXT_REQUEST ->
                activation.create(request.teid(), CreateRequest.read(request)).thenApply(Optional::of);
            case UPDATE_PDP_CONTEXT_REQUEST ->
                modification
                        .update(request.teid(), RequestedContext.read(request))
                        .thenApply(Optional::of);
            case DELETE_PDP_CONTEXT_REQUEST -> deactivation.delete(request.teid(), DeleteRequest.read(request));
            default -> throw new GtpException(Cause.SERVICE_NOT_SUPPORTED, request.type() + " is not supported");
        };
    }

    private GtpMessage withRecovery(GtpMessage response) {
        return response.type() == MessageType.DELETE_PDP_CONTEXT_RESPONSE
                ? response
                : response.with(IeType.RECOVERY, Octets.of(restartCounter));
    }

    private static GtpMessage reject(GtpMessage request, Optional<PdnConnection> known, Throwable failure) {
        Rejection rejection = Rejection.of(failure, request);
        String whose = known.map(PdnConnection::toString)
                .orElseGet(() -> "IMSI "
                        + Objects.toString(
                                request.elements().optional(IeType.IMSI, Identifiers::decodeImsi), "unknown"));
        if (rejection.cause().equals(Cause.SYSTEM_FAILURE)) {
            log.error("{}: {} failed", whose, request.type(), failure);
        } else {
            log.info("{}: {} gets {}: {}", whose, request.type(), rejection.cause(), Futures.describe(failure));
        }
        Teid sgsn = request.elements()
                .first(IeType.TEID_CONTROL_PLANE)
                .map(Teid::decode)
                .or(() -> known.map(connection -> connection.sgsn().teid()))
                .orElse(Teid.NONE);
        return rejection.toResponse(request.type(), sgsn);
    }
}
