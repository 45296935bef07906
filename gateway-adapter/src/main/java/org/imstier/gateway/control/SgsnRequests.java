package org.imstier.gateway.control;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.WorkGate;
import org.imstier.common.monitor.Logs;
import org.imstier.common.net.IpAddress;
import org.imstier.diameter.base.DiameterException;
import org.imstier.diameter.base.Result;
import org.imstier.gateway.context.PdnConnection;
import org.imstier.gateway.context.PdnConnections;
import org.imstier.gateway.push.PushProcedure;
import org.imstier.gateway.retention.AddressRetention;
import org.imstier.gateway.trace.GtpTrace;
import org.imstier.gtp.codec.Cause;
import org.imstier.gtp.codec.GtpException;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.codec.IeType;
import org.imstier.gtp.codec.MessageType;
import org.imstier.gtp.codec.Teid;
import org.imstier.gtp.extension.Extension;
import org.imstier.gtp.path.Deadline;
import org.imstier.gtp.path.Gsn;
import org.imstier.gtp.tunnel.CreateRequest;
import org.imstier.gtp.tunnel.DeleteRequest;
import org.imstier.gtp.tunnel.RequestedContext;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Hands each request of an SGSN to its procedure, and turns every failure into a rejection with its cause. */
record SgsnRequests(
        PdnConnections connections,
        Activation activation,
        Modification modification,
        Deactivation deactivation,
        PathSupervision supervision,
        AddressRetention retention,
        PushProcedure pushes,
        WorkGate gate,
        GtpTrace trace)
        implements Gsn {
    private static final Logger log = LoggerFactory.getLogger(SgsnRequests.class);

    @Override
    public CompletableFuture<Optional<GtpMessage>> handle(GtpMessage request, Deadline deadline) {
        PdnConnection known = connections.byControlTeid(request.teid()).orElse(null);
        Teid sgsn = request.elements()
                .first(IeType.TEID_CONTROL_PLANE)
                .map(Teid::decode)
                .orElseGet(() -> peerTeid(request));
        boolean attaches = request.type() == MessageType.CREATE_PDP_CONTEXT_REQUEST
                && request.teid().equals(Teid.NONE);
        return gate.admit(
                        attaches ? WorkGate.Priority.NEW : WorkGate.Priority.ESSENTIAL,
                        () -> dispatch(request, deadline))
                .thenApply(response -> {
                    response.ifPresent(given -> accepted(request, deadline, known, given));
                    return response;
                })
                .exceptionally(wrapped -> {
                    Throwable failure = Futures.cause(wrapped);
                    if (failure instanceof DiameterException refusal
                            && refusal.result().equals(Result.TIMED_OUT_REQUEST)) {
                        deadline.miss();
                    }
                    return Optional.of(reject(request, deadline, known, failure).toResponse(request.type(), sgsn));
                });
    }

    @Override
    public Teid peerTeid(GtpMessage request) {
        return connections
                .byControlTeid(request.teid())
                .flatMap(connection -> connection.contextsUnder(request.teid()).stream()
                        .findFirst()
                        .map(connection::controlOf))
                .map(control -> control.sgsn().teid())
                .orElse(Teid.NONE);
    }

    @Override
    public CompletableFuture<Optional<Extension>> answer(Extension carried, IpAddress peer) {
        if (carried instanceof Extension.Query query) {
            return retention
                    .lifetimeOf(query.claim())
                    .thenApply(lifetime -> Optional.of(new Extension.Grant(lifetime, query.claim())));
        }
        if (carried instanceof Extension.Withdrawal withdrawal) {
            return supervision.onWithdrawal(withdrawal, peer).thenApply(done -> Optional.of(carried));
        }
        if (carried instanceof Extension.MemoryChange change) {
            return retention.refresh(change.claim()).thenApply(done -> Optional.of(carried));
        }
        return completedFuture(Optional.empty());
    }

    @Override
    public void onRecovery(IpAddress peer, int restartCounter, boolean restarted) {
        supervision.onRecovery(peer, restartCounter, restarted);
    }

    private CompletableFuture<Optional<GtpMessage>> dispatch(GtpMessage request, Deadline deadline) {
        return switch (request.type()) {
            case CREATE_PDP_CONTEXT_REQUEST ->
                activation
                        .create(request.teid(), CreateRequest.read(request), deadline)
                        .thenApply(Optional::of);
            case UPDATE_PDP_CONTEXT_REQUEST ->
                modification
                        .update(request.teid(), RequestedContext.read(request), deadline)
                        .thenApply(Optional::of);
            case DELETE_PDP_CONTEXT_REQUEST -> deactivation.delete(request.teid(), DeleteRequest.read(request));
            case PDU_NOTIFICATION_REJECT_REQUEST -> completedFuture(Optional.of(pushes.onRejection(request)));
            default -> throw new GtpException(Cause.SERVICE_NOT_SUPPORTED, request.type() + " is not supported");
        };
    }

    private void accepted(GtpMessage request, Deadline deadline, @Nullable PdnConnection known, GtpMessage response) {
        if (deadline.meet()) {
            trace.accepted(request, deadline.receivedAt(), known, response);
        } else {
            trace.rejected(
                    request,
                    known,
                    Cause.NO_RESOURCES_AVAILABLE,
                    "its " + deadline.allowed().toMillis() + " ms were up");
        }
    }

    private Rejection reject(GtpMessage request, Deadline deadline, @Nullable PdnConnection known, Throwable failure) {
        Rejection rejection = Rejection.of(failure, request);
        if (rejection.cause().equals(Cause.SYSTEM_FAILURE)) {
            Logs.about(Objects.toString(known, "unknown"), log.atError())
                    .setCause(failure)
                    .log("{} failed", request.type());
        }
        trace.rejected(
                request,
                known,
                deadline.meet() ? rejection.cause() : Cause.NO_RESOURCES_AVAILABLE,
                Futures.describe(failure)
                        + (rejection.code() == null
                                ? ""
                                : "; the UE gets rejection code "
                                        + rejection.code().value()));
        return rejection;
    }
}
