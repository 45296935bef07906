package org.imstier.sip.proxy;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.OverloadedException;
import org.imstier.sip.message.Header;
import org.imstier.sip.message.Headers;
import org.imstier.sip.message.Method;
import org.imstier.sip.message.SipRefusal;
import org.imstier.sip.message.SipRequest;
import org.imstier.sip.message.SipResponse;
import org.imstier.sip.message.Status;
import org.imstier.sip.transaction.Alarm;
import org.imstier.sip.transaction.ServerTransaction;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A server transaction and the branches that it was forwarded on (RFC 3261 16.7). Its events run one at a time, in the
 * mailbox of its Call-ID, so that a response cannot overtake one that its filter is still working on.
 */
final class ResponseContext {
    private static final Logger log = LoggerFactory.getLogger(ResponseContext.class);
    /** More than three minutes (RFC 3261 16.6, step 11). */
    private static final Duration TIMER_C = Duration.ofSeconds(185);

    private static final Duration OVERLOAD_PAUSE = Duration.ofMillis(200);

    /**
     * RFC 3261 16.7, step 6: a 6xx wins, and otherwise the lowest class. Within a class, a device's own response beats
     * one that says that a device was not reached.
     */
    private static final Comparator<SipResponse> BEST_FIRST = Comparator.<SipResponse>comparingInt(
                    failure -> failure.status() / 100 % 6)
            .thenComparing(
                    failure -> Stream.of(Status.REQUEST_TIMEOUT, Status.TEMPORARILY_UNAVAILABLE, Status.LOOP_DETECTED)
                            .anyMatch(failure::is));

    private enum State {
        FORWARDING,
        CANCELLED,
        ANSWERED
    }

    private final ProxyRuntime runtime;
    private final ServerTransaction upstream;
    private final SipRequest request;
    private final Alarm timerC;
    private final Set<Branch> pending = new LinkedHashSet<>();
    private final List<SipResponse> failures = new ArrayList<>();

    private ResponseFilter filter = ResponseFilter.NONE;
    private @Nullable Consumer<SipResponse> observer;
    private @Nullable AcceptedInvite acceptedInvite;
    private State state = State.FORWARDING;
    private boolean timedOut;

    ResponseContext(ProxyRuntime runtime, ServerTransaction upstream) {
        this.runtime = runtime;
        this.upstream = upstream;
        this.request = upstream.request();
        this.timerC = new Alarm(runtime.loop());
    }

    void route(ProxyHandler handler) {
        if (isInvite()) {
            upstream.respond(request.response(Status.TRYING));
            upstream.whenCancelled(cancel -> inOrder(() -> onCancel(cancel)));
        }
        CompletableFuture<Void> routed = runtime.calls().submit(request.callId(), () -> {
            InboundRequest inbound = InboundRequest.of(
                    request,
                    upstream.source(),
                    runtime.configuration().ends(),
                    refusal -> inOrder(() -> abort(refusal)));
            observer = handler.observe(inbound);
            return handler.route(inbound).thenAcceptAsync(this::carryOut, runtime.loop());
        });
        Futures.detach(
                routed,
                failure -> runtime.loop().execute(() -> {
                    state = State.ANSWERED;
                    respond(runtime.refuse(request, failure));
                }));
    }

    private void carryOut(Routing routing) {
        if (routing instanceof Routing.Forward forward) {
            filter = forward.filter();
            forward.targets().forEach(this::open);
        } else {
            state = State.ANSWERED;
            respond(((Routing.Answer) routing).response());
        }
    }

    private void open(Target target) {
        BranchEvents events = new BranchEvents(target);
        pending.add(events.branch);
        events.branch.start();
        restartTimerC();
    }

    private CompletableFuture<Void> onResponse(Branch branch, SipResponse response) {
        if (response.isProvisional()) {
            if (response.is(Status.TRYING) || state == State.ANSWERED) {
                return Futures.done();
            }
            restartTimerC();
            return forward(response);
        }
        pending.remove(branch);
        if (response.isSuccess()) {
            return onSuccess(branch, response);
        }
        failures.add(response);
        if (response.status() >= 600) {
            cancel(Headers.NONE); // 16.7, step 5
        }
        return pending.isEmpty() && state != State.ANSWERED ? onAllFailed() : Futures.done();
    }

    private CompletableFuture<Void> onSuccess(Branch branch, SipResponse response) {
        if (!isInvite()) {
            return state == State.ANSWERED ? Futures.done() : answer(response);
        }
        if (acceptedInvite != null) {
            branch.leaveTo(acceptedInvite::enqueue);
            return acceptedInvite.onSuccess(response);
        }
        cancel(Headers.NONE.with(Header.reason(Status.OK, "Call completed elsewhere"))); // 16.7, step 10
        return answer(response).thenRun(() -> {
            if (acceptedInvite != null) {
                branch.leaveTo(acceptedInvite::enqueue);
            }
        });
    }

    private CompletableFuture<Void> onAllFailed() {
        SipResponse best = Collections.min(failures, BEST_FIRST);
        if (state == State.CANCELLED) {
            return answer(best);
        }
        return Futures.attempt(() -> filter.retarget(best))
                .exceptionally(failure -> {
                    log.warn("Call {} is not retargeted: {}", request.callId(), Futures.describe(failure));
                    return Optional.empty();
                })
                .thenComposeAsync(
                        next -> {
                            if (next.isEmpty()) {
                                return answer(best);
                            }
                            failures.clear();
                            open(next.get());
                            return Futures.done();
                        },
                        runtime.loop());
    }

    /** Passes a CANCEL on to the branches (RFC 3261 16.10). */
    private CompletableFuture<Void> onCancel(SipRequest cancel) {
        cancel(cancel.headers().only("Reason"));
        return Futures.done();
    }

    private CompletableFuture<Void> abort(SipRefusal refusal) {
        if (state == State.ANSWERED) {
            return Futures.done();
        }
        cancel(Headers.NONE.with(Header.reason(refusal.status(), Futures.describe(refusal))));
        return answer(runtime.refuse(request, refusal));
    }

    private void cancel(Headers reason) {
        if (state == State.FORWARDING && isInvite()) {
            state = State.CANCELLED;
            timerC.clear();
            pending.forEach(branch -> branch.cancel(reason));
        }
    }

    /** Restarts Timer C, which ends an INVITE that rings for too long (RFC 3261 16.8). */
    private void restartTimerC() {
        if (state == State.FORWARDING && isInvite()) {
            timerC.set(TIMER_C, () -> inOrder(() -> abort(new SipRefusal(Status.REQUEST_TIMEOUT, "it rang too long"))));
        }
    }

    private CompletableFuture<Void> answer(SipResponse response) {
        state = State.ANSWERED;
        timerC.clear();
        return forward(response);
    }

    private CompletableFuture<Void> forward(SipResponse response) {

        return Futures.attempt(() -> filter.beforeForwarding(response.returningLike(request)))
                .exceptionallyCompose(failure -> response.isProvisional()
                        ? failedFuture(failure)
                        : completedFuture(runtime.refuse(request, failure)))
                .thenAcceptAsync(
                        ready -> {
                            respond(ready);
                            if (ready.isSuccess() && isInvite()) {
                                acceptedInvite = new AcceptedInvite(
                                        runtime, upstream.source(), filter.afterAnswer(), upstream.lastSent());
                            }
                        },
                        runtime.loop());
    }

    private void respond(SipResponse response) {
        if (timedOut && !isInvite() && response.is(Status.REQUEST_TIMEOUT)) {
            // Its sender has timed out as well by now (RFC 4320 4.2).
            upstream.abandon();
        } else {
            upstream.respond(response);
        }
        if (observer != null && !response.isProvisional()) {
            observer.accept(response);
            observer = null;
        }
    }

    /** A request that was admitted must reach its end, so an event that finds the mailbox full waits for room. */
    private void inOrder(Supplier<CompletableFuture<Void>> event) {
        Futures.detach(runtime.calls().submit(request.callId(), event), failure -> {
            if (failure instanceof OverloadedException) {
                new Alarm(runtime.loop()).set(OVERLOAD_PAUSE, () -> inOrder(event));
            } else if (!runtime.loop().isShuttingDown()) {
                log.error("An event of call {} failed", request.callId(), failure);
            }
        });
    }

    private boolean isInvite() {
        return request.is(Method.INVITE);
    }

    private final class BranchEvents implements Branch.Listener {
        private final Branch branch;

        BranchEvents(Target target) {
            this.branch = new Branch(runtime, target, this);
        }

        @Override
        public void onResponse(SipResponse response) {
            inOrder(() -> ResponseContext.this.onResponse(branch, response));
        }

        @Override
        public void onFailure(SipRefusal failure) {
            timedOut |= failure.status() == Status.REQUEST_TIMEOUT;
            onResponse(runtime.refuse(request, failure));
        }
    }
}
