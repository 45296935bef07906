package org.imstier.pdf.adapter.rest;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Mailboxes;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.id.SubscriberAlias;
import org.imstier.pdf.domain.RefusalException;
import org.imstier.service.routing.SessionPins;
import org.imstier.store.pin.Holder;
import org.imstier.store.pin.PinDirectory;
import org.imstier.store.pin.PinRequest;
import org.imstier.store.trace.Step;
import org.imstier.store.trace.TraceEvent;
import org.imstier.store.trace.TraceName;
import org.imstier.store.trace.Traces;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Component;

/** Runs the REST requests of one session in order, keeps it among its pin's holders, and traces their refusals. */
@Component
class RestSessionQueue {
    private static final Logger log = LoggerFactory.getLogger(RestSessionQueue.class);

    private final SessionPins sessions;
    private final PinDirectory pins;
    private final Traces traces;
    private final Mailboxes<Holder> queue;

    RestSessionQueue(SessionPins sessions, PinDirectory pins, Traces traces, Scheduler scheduler) {
        this.sessions = sessions;
        this.pins = pins;
        this.traces = traces;
        this.queue = new Mailboxes<>(scheduler);
    }

    <T> CompletableFuture<T> open(PinRequest request, Supplier<CompletableFuture<T>> work) {
        Holder holder = request.holder();
        return traced(
                holder,
                () -> completedFuture(request.aliases()),
                queue.submit(holder, () -> sessions.open(request, pin -> work.get(), done -> true)));
    }

    <T> CompletableFuture<T> within(Holder holder, Supplier<CompletableFuture<T>> work) {
        return traced(holder, () -> pins.aliasesOf(holder), queue.submit(holder, work));
    }

    /** Ends a session and releases its pin. One that is not there has been ended already. */
    CompletableFuture<Void> close(Holder holder, Supplier<CompletableFuture<?>> work) {
        return within(holder, () -> evenIfUnknown(work.get()).thenCompose(ended -> pins.release(holder)));
    }

    static CompletableFuture<Void> evenIfUnknown(CompletableFuture<?> ending) {
        return ending.thenAccept(ended -> {})
                .exceptionallyCompose(failure -> Futures.cause(failure) instanceof RefusalException refusal
                                && refusal.reason() == RefusalException.Reason.UNKNOWN_SESSION
                        ? Futures.done()
                        : failedFuture(failure));
    }

    private <T> CompletableFuture<T> traced(
            Holder holder, Supplier<CompletableFuture<List<SubscriberAlias>>> aliases, CompletableFuture<T> outcome) {
        Futures.detach(
                outcome,
                refusal -> Futures.detach(
                        aliases.get()
                                .thenAccept(names -> traces.refusal(() -> Step.of(
                                        TraceName.of(names),
                                        TraceEvent.Protocol.REST,
                                        "a request of session " + holder.id() + " is refused",
                                        Futures.describe(refusal)))),
                        failure -> log.debug("A refusal was not traced: {}", Futures.describe(failure))));
        return outcome;
    }
}
