package org.imstier.pdf.application;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static java.util.function.Predicate.not;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.imstier.common.concurrent.Batches;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.SessionId;
import org.imstier.common.id.UeAddress;
import org.imstier.common.monitor.Logs;
import org.imstier.pdf.application.port.Pins;
import org.imstier.pdf.application.port.SubscriberStore;
import org.imstier.pdf.application.port.Transition;
import org.imstier.pdf.domain.RefusalException;
import org.imstier.pdf.domain.af.AfNotice;
import org.imstier.pdf.domain.procedure.Reconciliation;
import org.imstier.pdf.domain.session.GatewayUpdate;
import org.imstier.pdf.domain.session.Subscriber;
import org.imstier.policy.operator.OperatorPolicy;
import org.imstier.policy.token.TokenId;
import org.imstier.store.pin.Holder;
import org.imstier.store.pin.LivePdf;
import org.imstier.store.pin.Pin;
import org.imstier.store.pin.SubscriberId;
import org.imstier.store.table.Row;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The one way in which a subscriber changes: apply the event, reconcile, write, send. An event succeeds only once it is
 * written. An event that throws changes nothing, and one may be applied more than once before it is written.
 */
public final class Subscribers {
    private static final Logger log = LoggerFactory.getLogger(Subscribers.class);
    private static final int MAX_WRITES = 3;

    private final ThisPdf self;
    private final SubscriberStore store;
    private final Pins pins;
    private final Supplier<OperatorPolicy> policy;
    private final PeerRequests peers;
    private final Clock clock;
    private final Batches<SubscriberId, Event> events;

    /**
     * This PDF.
     *
     * @param requestTimeout how long a request to a peer can be out; after that any PDF may send the next
     */
    public record ThisPdf(DiameterIdentity pdf, Duration requestTimeout) {}

    /**
     * @param needsPin false for what cannot be out of date: a revocation, a new session, or a peer's answer to this PDF
     */
    private record Event(UnaryOperator<Subscriber> change, boolean needsPin, CompletableFuture<Transition> outcome) {}

    /** What a batch of events comes to. Neither its callers nor the peers hear of it before it is written. */
    private record Change(
            Row<Subscriber> row,
            Subscriber after,
            boolean needsWrite,
            Instant decidedAt,
            List<Runnable> replies,
            List<GatewayUpdate> toGateways,
            List<AfNotice> toAfs) {}

    public Subscribers(
            ThisPdf self,
            SubscriberStore store,
            Pins pins,
            Supplier<OperatorPolicy> policy,
            PeerRequests peers,
            Scheduler scheduler,
            Clock clock) {
        this.self = self;
        this.store = store;
        this.pins = pins;
        this.policy = policy;
        this.peers = peers;
        this.clock = clock;
        this.events = new Batches<>(scheduler, this::process);
    }

    public void start() {
        store.startTimers(this::onDue);
    }

    /** This PDF. */
    public DiameterIdentity pdf() {
        return self.pdf();
    }

    /**
     * The PDF that serves a session. It is another than this one if the session has just gone to a pin that is
     * elsewhere.
     */
    public CompletableFuture<DiameterIdentity> pdfOf(Holder session) {
        return pins.find(session)
                .thenApply(pin -> pin.map(Pin::pdf).map(LivePdf::identity).orElse(pdf()));
    }

    public CompletableFuture<Subscriber> read(SubscriberId id) {
        return store.read(id).thenApply(row -> row.value().orElse(Subscriber.NONE));
    }

    public CompletableFuture<Subscriber> read(Holder session) {
        return pinOf(session).thenCompose(pin -> read(pin.subscriber()));
    }

    /** Applies an event to the subscriber of a session, if that is pinned to this PDF. */
    CompletableFuture<Transition> update(Holder session, UnaryOperator<Subscriber> event) {
        return pinOf(session).thenCompose(pin -> update(pin, event));
    }

    CompletableFuture<Transition> update(Pin pin, UnaryOperator<Subscriber> event) {
        return pin.isServedBy(pdf()) ? submit(pin.subscriber(), event, true) : failedFuture(pinnedElsewhere());
    }

    /** Applies an event to a subscriber, wherever it is pinned. */
    CompletableFuture<Transition> updateAnywhere(SubscriberId id, UnaryOperator<Subscriber> event) {
        return submit(id, event, false);
    }

    /** Applies an event to every subscriber that has a call with this token, wherever it is pinned. */
    CompletableFuture<List<Transition>> updateAllWith(TokenId token, UnaryOperator<Subscriber> event) {
        return store.withToken(token)
                .thenCompose(ids -> Futures.all(
                        ids.stream().map(id -> updateAnywhere(id, event)).toList()));
    }

    private CompletableFuture<Pin> pinOf(Holder session) {
        return pins.find(session)
                .thenApply(pin -> pin.orElseThrow(() -> RefusalException.unknownSession(new SessionId(session.id()))));
    }

    /**
     * Every PDF hears of every timer, and the one that has the pin acts. A record without a pin is a leftover, and is
     * deleted.
     */
    private CompletableFuture<?> onDue(SubscriberId id) {
        return pins.find(id)
                .thenCompose(pin -> pin.isPresent() && !pin.get().isServedBy(pdf())
                        ? Futures.done()
                        : submit(id, subscriber -> pin.isPresent() ? subscriber : Subscriber.NONE, true)
                                .thenAccept(stored -> {}));
    }

    private CompletableFuture<Transition> submit(SubscriberId id, UnaryOperator<Subscriber> change, boolean needsPin) {
        Event event = new Event(change, needsPin, new CompletableFuture<>());
        return events.add(id, event).thenCompose(written -> event.outcome());
    }

    /**
     * All the events that are waiting share one write, which keeps a UE with many calls from stalling. They are first
     * applied to the cached record: a compare-and-set that succeeds proves that it was current, and so saves the read.
     */
    private CompletableFuture<Void> process(SubscriberId id, List<Event> batch) {
        return store.lastSeen(id)
                .map(row -> apply(row, batch))
                .filter(Change::needsWrite)
                .map(change -> commit(id, change))
                .orElse(completedFuture(false))
                .thenCompose(committed -> committed ? Futures.done() : readAndProcess(id, batch, 1));
    }

    private CompletableFuture<Void> readAndProcess(SubscriberId id, List<Event> batch, int attempt) {
        return store.read(id).thenCompose(row -> commit(id, apply(row, batch))).thenCompose(committed -> {
            if (committed) {
                return Futures.done();
            }
            if (attempt == MAX_WRITES) {
                throw new RefusalException(RefusalException.Reason.BUSY, "the UE is moving to another PDF");
            }
            return retry(id, batch, attempt + 1);
        });
    }

    /** Another PDF has written. It may have had a last answer to store, or it may have taken the pin from this one. */
    private CompletableFuture<Void> retry(SubscriberId id, List<Event> batch, int attempt) {
        return pins.find(id).thenCompose(pin -> {
            boolean isOurs = pin.filter(its -> its.isServedBy(pdf())).isPresent();
            Predicate<Event> fenced = event -> event.needsPin() && !isOurs;
            batch.stream().filter(fenced).forEach(event -> event.outcome().completeExceptionally(pinnedElsewhere()));
            List<Event> rest = batch.stream().filter(not(fenced)).toList();
            return rest.isEmpty() ? Futures.done() : readAndProcess(id, rest, attempt);
        });
    }

    private Change apply(Row<Subscriber> row, List<Event> batch) {
        Instant now = clock.instant();
        Subscriber before = row.value().orElse(Subscriber.NONE);
        Subscriber subscriber = before;
        List<Runnable> replies = new ArrayList<>();
        for (Event event : batch) {
            try {
                Transition step = new Transition(
                        subscriber, Reconciliation.of(subscriber, event.change().apply(subscriber), now, policy.get()));
                replies.add(() -> event.outcome().complete(step));
                subscriber = step.after();
            } catch (RuntimeException refusal) {
                replies.add(() -> event.outcome().completeExceptionally(refusal));
            }
        }
        List<GatewayUpdate> toGateways = new ArrayList<>();
        List<AfNotice> toAfs = new ArrayList<>();
        Subscriber after = subscriber.takeDue(now, now.plus(self.requestTimeout()), toGateways::add, toAfs::add);
        return new Change(row, after, !after.equals(before), now, replies, toGateways, toAfs);
    }

    /**
     * Writes a change, answers its callers and sends its requests. It gives false, and does none of that, if the record
     * has changed meanwhile.
     */
    private CompletableFuture<Boolean> commit(SubscriberId id, Change change) {
        return (change.needsWrite() ? store.compareAndSet(change.row(), change.after()) : completedFuture(true))
                .thenApply(written -> {
                    if (written) {
                        change.replies().forEach(Runnable::run);
                        change.toGateways()
                                .forEach(update -> storeAnswer(
                                        id,
                                        update.session().address(),
                                        () -> peers.send(update, change.decidedAt(), self.requestTimeout())));
                        change.toAfs()
                                .forEach(notice ->
                                        storeAnswer(id, notice.session().address(), () -> peers.send(notice)));
                    }
                    return written;
                });
    }

    /**
     * Sends a request, and submits its answer as an event. Other events go on meanwhile, because the peer may be
     * waiting for one of them.
     */
    private void storeAnswer(
            SubscriberId id, @Nullable UeAddress ue, Supplier<CompletableFuture<UnaryOperator<Subscriber>>> request) {
        Futures.detach(
                Futures.attempt(request).thenCompose(answer -> updateAnywhere(id, answer)),
                failure -> Logs.about(String.valueOf(ue), log.atWarn())
                        .log(
                                "An answer was not stored, so its request will be sent again: {}",
                                Futures.describe(failure)));
    }

    private RefusalException pinnedElsewhere() {
        return new RefusalException(RefusalException.Reason.PINNED_ELSEWHERE, "the UE is no longer pinned to " + pdf());
    }
}
