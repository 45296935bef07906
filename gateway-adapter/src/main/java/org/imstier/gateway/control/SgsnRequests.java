package org.imstier.gateway.control;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.OverloadedException;
import org.imstier.common.concurrent.WorkGate;
import org.imstier.common.net.IpAddress;
import org.imstier.diameter.base.DiameterException;
import org.imstier.diameter.base.Result;
import org.imstier.gateway.context.Connections;
import org.imstier.gateway.context.PdnConnection;
import org.imstier.gateway.memory.AddressBook;
import org.imstier.gateway.push.Pushes;
import org.imstier.gtp.codec.Cause;
import org.imstier.gtp.codec.GtpException;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.codec.IeType;
import org.imstier.gtp.codec.MessageType;
import org.imstier.gtp.codec.Teid;
import org.imstier.gtp.element.Identifiers;
import org.imstier.gtp.extension.Extension;
import org.imstier.gtp.path.Deadline;
import org.imstier.gtp.path.Gsn;
import org.imstier.gtp.tunnel.CreateRequest;
import org.imstier.gtp.tunnel.DeleteRequest;
import org.imstier.gtp.tunnel.RequestedContext;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Hands each request of an SGSN to its procedure, and turns every failure into a rejection with its cause. */
public final class SgsnRequests implements Gsn {
    private static final Logger log = LoggerFactory.getLogger(SgsnRequests.class);

    private final Connections connections;
    private final Activation activation;
    private final Modification modification;
    private final Deactivation deactivation;
    private final PathSupervision supervision;
    private final AddressBook book;
    private final Pushes pushes;
    private final WorkGate gate;

    public SgsnRequests(
            Connections connections,
            Activation activation,
            Modification modification,
            Deactivation deactivation,
            PathSupervision supervision,
            AddressBook book,
            Pushes pushes,
            WorkGate gate) {
        this.gate = gate;
        this.connections = connections;
        this.activation = activation;
        this.modification = modification;
        this.deactivation = deactivation;
        this.supervision = supervision;
        this.book = book;
        this.pushes = pushes;
    }

    @Override
    public CompletableFuture<Optional<GtpMessage>> handle(GtpMessage request, Deadline deadline) {
        Optional<PdnConnection> known = connections.byControlTeid(request.teid());
        Teid sgsn = request.elements()
                .first(IeType.TEID_CONTROL_PLANE)
                .map(Teid::decode)
                .orElseGet(() -> peerTeid(request));
        boolean attaches = request.type() == MessageType.CREATE_PDP_CONTEXT_REQUEST
                && request.teid().equals(Teid.NONE);
        return gate.admit(
                        attaches ? WorkGate.Priority.NEW : WorkGate.Priority.ESSENTIAL,
                        () -> dispatch(request, deadline))
                .exceptionally(wrapped -> {
                    Throwable failure = Futures.cause(wrapped);
                    if (failure instanceof DiameterException refusal
                            && refusal.result().equals(Result.TIMED_OUT_REQUEST)) {
                        deadline.miss();
                    }
                    return Optional.of(reject(request, known, failure).toResponse(request.type(), sgsn));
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
            return book.lifetimeOf(query.claim())
                    .thenApply(lifetime -> Optional.of(new Extension.Grant(lifetime, query.claim())));
        }
        if (carried instanceof Extension.Withdrawal withdrawal) {
            return supervision.onWithdrawal(withdrawal, peer).thenApply(done -> Optional.of(carried));
        }
        if (carried instanceof Extension.MemoryChange change) {
            return book.refresh(change.claim()).thenApply(done -> Optional.of(carried));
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

    private static Rejection reject(GtpMessage request, Optional<PdnConnection> known, Throwable failure) {
        Rejection rejection = Rejection.of(failure, request);
        String whose = known.map(PdnConnection::toString)
                .orElseGet(() -> "IMSI "
                        + Objects.toString(
                                request.elements().optional(IeType.IMSI, Identifiers::decodeImsi), "unknown"));
        if (rejection.cause().equals(Cause.SYSTEM_FAILURE)) {
            log.error("{}: {} failed", whose, request.type(), failure);
        } else if (!(failure instanceof OverloadedException)) {
            log.info("{}: {} gets {}: {}", whose, request.type(), rejection.cause(), Futures.describe(failure));
        }
        return rejection;
    }
}
