package org.imstier.service.routing;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.time.Clock;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Mailboxes;
import org.imstier.common.concurrent.WorkGate;
import org.imstier.common.id.AddressScope;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.SessionId;
import org.imstier.diameter.af.AaRequest;
import org.imstier.diameter.base.Application;
import org.imstier.diameter.base.Avps;
import org.imstier.diameter.base.DiameterException;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.base.Origin;
import org.imstier.diameter.base.Result;
import org.imstier.diameter.base.TimeLimit;
import org.imstier.diameter.common.UeIdentification;
import org.imstier.diameter.gx.CreditControlRequest;
import org.imstier.service.link.MasterLink;
import org.imstier.store.pin.Fence;
import org.imstier.store.pin.Holder;
import org.imstier.store.pin.LivePdf;
import org.imstier.store.pin.Pin;
import org.imstier.store.pin.PinDirectory;
import org.imstier.store.pin.PinRequest;
import org.imstier.store.trace.Traces;
import org.jspecify.annotations.Nullable;

/** Takes each request of a Diameter session to the pin of its UE, which the session holds until its last answer. */
public final class SessionRouter implements PinRouter {
    private final SessionPins sessions;
    private final PinDirectory pins;
    private final Origin origin;
    private final RememberedPins remembered;
    private final PinDelivery delivery;
    private final RefusalTrace trace;
    private final @Nullable PdfFailover failover;
    private final Clock clock;

    /** Keeps a session's release from overtaking its claim. */
    private final Mailboxes<Holder> sessionQueues;

    /** How a request gets from here to the PDF of its pin. */
    public interface Delivery {
        /** @return the answer, whatever its result */
        CompletableFuture<DiameterMessage> deliver(DiameterMessage request, LivePdf pdf);
    }

    private enum Stage {
        OPENS,
        CONTINUES,
        ENDS
    }

    public SessionRouter(
            SessionPins sessions,
            PinDirectory pins,
            Traces traces,
            Origin origin,
            Delivery delivery,
            Executor executor,
            Clock clock) {
        this(sessions, pins, traces, origin, delivery, null, executor, clock);
    }

    /** @param failover null to refuse what no PDF can take now */
    public SessionRouter(
            SessionPins sessions,
            PinDirectory pins,
            Traces traces,
            Origin origin,
            Delivery delivery,
            @Nullable PdfFailover failover,
            Executor executor,
            Clock clock) {
        this(sessions, new RememberedPins(pins), traces, origin, delivery, failover, executor, clock);
    }

    public SessionRouter(
            SessionPins sessions,
            RememberedPins remembered,
            Traces traces,
            Origin origin,
            Delivery delivery,
            @Nullable PdfFailover failover,
            Executor executor,
            Clock clock) {
        this.failover = failover;
        this.clock = clock;
        this.sessions = sessions;
        this.pins = sessions.pins();
        this.remembered = remembered;
        this.origin = origin;
        this.delivery = new PinDelivery(sessions, remembered, delivery, failover);
        this.trace = new RefusalTrace(pins, traces);
        this.sessionQueues = new Mailboxes<>(executor);
    }

    @Override
    public CompletableFuture<DiameterMessage> route(DiameterMessage request) {
        Holder holder = holderOf(request);

        return trace.watching(holder, request, Futures.attempt(() -> switch (stageOf(request)) {
            case OPENS -> inOrder(holder, request, () -> open(holder, request));
            case CONTINUES -> inOrder(holder, request, () -> delivery.within(holder, request));
            case ENDS ->
                sessionQueues
                        .submit(holder, () -> close(holder, request))
                        .exceptionallyCompose(failure -> closeLater(holder, request, failure));
        }));
    }

    /** Gives a PDF the session's pending termination, if it has one. It fails if no PDF can take it yet. */
    CompletableFuture<Void> repeatTermination(Holder holder) {
        return sessionQueues.submit(holder, () -> deliverTermination(holder));
    }

    /**
     * The priority of a request at the work gate. An AAR that opens a session is not new work: it may be an update that
     * does not say so, and its call has passed a P-CSCF already.
     */
    public static WorkGate.Priority priorityOf(DiameterMessage request) {
        if (stageOf(request) != Stage.OPENS) {
            return WorkGate.Priority.ESSENTIAL;
        }
        return request.command().application() == Application.GX ? WorkGate.Priority.NEW : WorkGate.Priority.FOLLOWING;
    }

    /** Refuses a request that nobody waits for any more. A termination is served however late it is. */
    public static void checkTimeLimit(DiameterMessage request, Clock clock) {
        if (stageOf(request) != Stage.ENDS) {
            TimeLimit.of(request).ifPresent(limit -> limit.check(clock.instant()));
        }
    }

    @Override
    public CompletableFuture<Pin> locate(DiameterMessage request) {
        Holder holder = holderOf(request);
        return stageOf(request) == Stage.OPENS
                ? pinRequestOf(request).thenCompose(sessions::reserve)
                : sessions.require(holder);
    }

    private CompletableFuture<PinRequest> pinRequestOf(DiameterMessage request) {
        SessionId id = request.sessionId();
        AddressScope scope = UeIdentification.scopeOf(request.avps());
        DiameterIdentity sender = request.origin().host();
        return switch (request.command().application()) {
            case GQ -> sessions.ofAf(id, AaRequest.ueOf(request), scope, sender);
            case RX -> sessions.ofBoundAf(id, AaRequest.ueOf(request), scope, sender);
            case GX -> completedFuture(sessions.ofGateway(id, UeIdentification.read(request.avps()), scope, sender));
        };
    }

    /**
     * Runs work in the session's queue, after any pending termination: a peer may reuse the id of an ended session,
     * whose termination must reach the PDF first.
     */
    private CompletableFuture<DiameterMessage> inOrder(
            Holder holder, DiameterMessage request, Supplier<CompletableFuture<DiameterMessage>> work) {
        return sessionQueues.submit(
                holder,
                () -> deliverTermination(holder).thenCompose(ended -> {
                    checkTimeLimit(request, clock);
                    return work.get();
                }));
    }

    private CompletableFuture<DiameterMessage> open(Holder holder, DiameterMessage request) {
        Supplier<CompletableFuture<DiameterMessage>> claimingHere =
                () -> pinRequestOf(request).thenCompose(claim -> delivery.open(claim, request));
        Application application = request.command().application();
        if (application == Application.GX) {
            return claimingHere.get();
        }
        BindingKey key = new BindingKey(
                AaRequest.ueOf(request),
                sessions.settings()
                        .complete(
                                UeIdentification.scopeOf(request.avps()),
                                request.origin().host()));
        // An Rx session that is open keeps its binding, whatever a later request names.
        Optional<RememberedPins.Target> open =
                application == Application.RX ? remembered.of(holder, Fence.Held::new) : Optional.empty();
        return (open.isPresent()
                        ? completedFuture(open)
                        : remembered.ofNew(holder, key, application == Application.RX || !key.isPlain()))
                .thenCompose(target -> delivery.orElse(holder, request, target, claimingHere));
    }

    /**
     * Delivers a termination and releases the pin. A retransmission for an unknown session succeeds, since its first
     * copy may have gone through another master.
     */
    private CompletableFuture<DiameterMessage> close(Holder holder, DiameterMessage request) {
        return delivery.close(
                        holder,
                        request,
                        () -> request.answer(origin, DiameterException.unknownSession(request.sessionId())))
                .thenCompose(answer -> {
                    if (FenceAvp.hasReleased(answer)) {
                        return completedFuture(FenceAvp.removeFrom(answer));
                    }
                    if (answer.result().isUnavailability()) {
                        throw answer.toRefusal();
                    }
                    boolean unknown = answer.hasResult(Result.UNKNOWN_SESSION_ID);
                    DiameterMessage given = unknown && request.header().isRetransmitted()
                            ? request.answer(origin, Result.SUCCESS, Avps.NONE)
                            : answer;
                    return unknown || answer.result().isSuccess()
                            ? pins.release(holder).thenApply(released -> given)
                            : completedFuture(given);
                });
    }

    /** Stores a termination that no PDF has answered, and then answers it with success. */
    private CompletableFuture<DiameterMessage> closeLater(Holder holder, DiameterMessage request, Throwable failure) {
        if (failover == null || MasterLink.isRefusal(failure)) {
            return failedFuture(failure);
        }
        return failover.terminations().add(holder, request).thenApply(stored -> {
            trace.note(holder, request, "is stored until a PDF can take it", Futures.describe(failure));
            return request.answer(origin, Result.SUCCESS, Avps.NONE);
        });
    }

    private CompletableFuture<Void> deliverTermination(Holder holder) {
        if (failover == null) {
            return Futures.done();
        }
        PendingTerminations pending = failover.terminations();
        return pending.find(holder)
                .map(request -> close(holder, request).thenCompose(answer -> pending.remove(holder)))
                .orElseGet(Futures::done);
    }

    static Holder holderOf(DiameterMessage request) {
        return request.command().application() == Application.GX
                ? Holder.gatewaySession(request.sessionId())
                : Holder.afSession(request.sessionId());
    }

    private static Stage stageOf(DiameterMessage request) {
        return switch (request.command()) {
            case GQ_AA, RX_AA -> AaRequest.isUpdate(request) ? Stage.CONTINUES : Stage.OPENS;
            case GQ_SESSION_TERMINATION, RX_SESSION_TERMINATION -> Stage.ENDS;
            case GX_CREDIT_CONTROL ->
                switch (CreditControlRequest.typeOf(request)) {
                    case INITIAL -> Stage.OPENS;
                    case UPDATE -> Stage.CONTINUES;
                    case TERMINATION -> Stage.ENDS;
                };
            case GQ_RE_AUTH, GQ_ABORT_SESSION, RX_RE_AUTH, RX_ABORT_SESSION, GX_RE_AUTH ->
                throw request.command().notHandledHere();
        };
    }
}
