package org.imstier.service.routing;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Function;
import java.util.function.Supplier;
import org.imstier.common.concurrent.Futures;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.base.Result;
import org.imstier.diameter.node.NotSentException;
import org.imstier.store.pin.Fence;
import org.imstier.store.pin.Holder;
import org.imstier.store.pin.LivePdf;
import org.imstier.store.pin.Pin;
import org.imstier.store.pin.PinRequest;
import org.jspecify.annotations.Nullable;

/** Delivers a request to the PDF of its session's pin: the one that is remembered, or else the one that Redis names. */
record PinDelivery(
        SessionPins sessions,
        RememberedPins remembered,
        SessionRouter.Delivery delivery,
        @Nullable PdfFailover failover) {
    /** Delivers the first request of a session, after its claim. */
    CompletableFuture<DiameterMessage> open(PinRequest claim, DiameterMessage request) {
        Holder session = claim.holder();
        return sessions.openWithClaim(
                claim,
                claimed -> {
                    if (claimed.isNewHolder()) {
                        remembered.opened(claim, claimed.pin());
                    }
                    // A PDF must look at the pin itself to know whether a gateway has reused the id of a session.
                    boolean fenced = claimed.isNewHolder() || claim.origin() == null;
                    return deliverOrWait(session, request, claimed.pin(), fenced)
                            .thenApply(answer -> {
                                if (!fenced || !answer.result().isSuccess()) {
                                    remembered.ended(session);
                                }
                                return answer;
                            });
                },
                answer -> answer.result().isSuccess());
    }

    /** Delivers a request of a session that is open. */
    CompletableFuture<DiameterMessage> within(Holder session, DiameterMessage request) {
        return orElse(
                session,
                request,
                remembered.of(session, Fence.Held::new),
                () -> sessions.require(session).thenCompose(pin -> {
                    remembered.found(session, pin);
                    return deliverOrWait(session, request, pin, true);
                }));
    }

    /** Delivers a termination. Its PDF may release the pin, and then says so in the answer. */
    CompletableFuture<DiameterMessage> close(
            Holder session, DiameterMessage request, Supplier<DiameterMessage> unknown) {
        Optional<RememberedPins.Target> target = remembered.of(session, Fence.Releasing::new);
        remembered.ended(session);
        return orElse(
                session,
                request,
                target,
                () -> sessions.pins()
                        .find(session)
                        .thenCompose(found -> found.map(pin ->
                                        deliver(session, request, pin, new Fence.Releasing(pin.subscriber(), session)))
                                .orElseGet(() -> completedFuture(unknown.get()))));
    }

    /** Delivers to a remembered target. Without one, or if it proves wrong, the request goes the other way. */
    CompletableFuture<DiameterMessage> orElse(
            Holder session,
            DiameterMessage request,
            Optional<RememberedPins.Target> known,
            Supplier<CompletableFuture<DiameterMessage>> otherWay) {
        if (known.isEmpty()) {
            return otherWay.get();
        }
        RememberedPins.Target target = known.get();
        return delivery.deliver(FenceAvp.set(request, target.fence()), target.pdf())
                .handle((answer, failure) -> {
                    if (failure != null && !(Futures.cause(failure) instanceof NotSentException)) {
                        throw new CompletionException(Futures.cause(failure));
                    }
                    return Optional.ofNullable(answer).filter(given -> !isMisdirected(given, target.fence()));
                })
                .thenCompose(answer -> {
                    if (answer.isPresent()) {
                        return completedFuture(answer.get());
                    }
                    remembered.forget(session, target);
                    return otherWay.get();
                });
    }

    private CompletableFuture<DiameterMessage> deliverOrWait(
            Holder session, DiameterMessage request, Pin pin, boolean fenced) {
        Function<Pin, CompletableFuture<DiameterMessage>> attempt = current ->
                deliver(session, request, current, fenced ? new Fence.Held(current.subscriber(), session) : null);
        return failover == null ? attempt.apply(pin) : failover.deliver(pin, () -> sessions.require(session), attempt);
    }

    /** A PDF turns a request away if the pin has moved since it was read, and the request then follows the pin. */
    private CompletableFuture<DiameterMessage> deliver(
            Holder session, DiameterMessage request, Pin pin, @Nullable Fence fence) {
        return delivery.deliver(FenceAvp.set(request, fence), pdfOf(pin))
                .thenCompose(answer -> isMisdirected(answer, fence)
                        ? sessions.require(session)
                                .thenCompose(moved -> delivery.deliver(FenceAvp.set(request, null), pdfOf(moved)))
                        : completedFuture(answer));
    }

    /** A PDF of an earlier release claims nothing, and so does not know a session that it was to claim for. */
    private static boolean isMisdirected(DiameterMessage answer, @Nullable Fence fence) {
        Result result = answer.result();
        return result.equals(Result.STALE_PIN)
                || result.equals(Result.UNABLE_TO_DELIVER)
                || (fence instanceof Fence.Claiming && result.equals(Result.UNKNOWN_SESSION_ID));
    }

    private static LivePdf pdfOf(Pin pin) {
        return Optional.ofNullable(pin.pdf()).orElseThrow(() -> new NotSentException("no PDF is live"));
    }
}
