package org.imstier.pdf.application;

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
import org.imstier.common.concurrent.Workers;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.SessionId;
import org.imstier.common.id.UeAddress;
import org.imstier.common.monitor.Logs;
import org.imstier.pdf.application.port.Condition;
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
import org.imstier.store.pin.Fence;
import org.imstier.store.pin.Holder;
import org.imstier.store.pin.LivePdf;
import org.imstier.store.pin.Pin;
import org.imstier.store.pin.SubscriberId;
import org.imstier.store.table.Commit;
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
    private static final int MAX_CONFLICTS = 3;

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
     * @param conditions none for what cannot be out of date: a revocation, a new session, or a peer's answer to this
     *     PDF
     */
    private record Event(
            UnaryOperator<Subscriber> change, List<Condition> conditions, CompletableFuture<Transition> outcome) {}

    /** What a batch of events comes to. Neither its callers nor the peers hear of it before it is written. */
    private record Change(
            Subscriber after,
            List<Condition> conditions,
            List<Fence> served,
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
            Workers workers,
            Clock clock) {
        this.self = self;
        this.store = store;
        this.pins = pins;
        this.policy = policy;
        this.peers = peers;
        this.clock = clock;
        this.events = new Batches<>(workers, this::process);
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
        return update(session, null, List.of(), event);
    }

    /** @param fence what a master has said of the session's pin; null to look the pin up */
    CompletableFuture<Transition> update(
            Holder session, @Nullable Fence fence, List<Condition> others, UnaryOperator<Subscriber> event) {
        if (fence == null) {
            return pinOf(session)
                    .thenCompose(pin -> pin.isServedBy(pdf())
                            ? update(session, new Fence.Served(pin.subscriber()), others, event)
                            : failedFuture(pinnedElsewhere()));
        }
        List<Condition> conditions = new ArrayList<>(others);
        conditions.add(0, new Condition.Pinned(fence));
        return submit(fence.subscriber(), event, conditions);
    }

    CompletableFuture<Transition> update(Pin pin, UnaryOperator<Subscriber> event) {
        return pin.isServedBy(pdf())
                ? submit(pin.subscriber(), event, servedHere(pin.subscriber()))
                : failedFuture(pinnedElsewhere());
    }

    /** Applies an event to a subscriber, wherever it is pinned. */
    CompletableFuture<Transition> updateAnywhere(SubscriberId id, UnaryOperator<Subscriber> event) {
        return submit(id, event, List.of());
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
                        : submit(
                                        id,
                                        subscriber -> pin.isPresent() ? subscriber : Subscriber.NONE,
                                        pin.isPresent() ? servedHere(id) : List.of())
                                .thenAccept(stored -> {}));
    }

    private CompletableFuture<Transition> submit(
            SubscriberId id, UnaryOperator<Subscriber> change, List<Condition> conditions) {
        Event event = new Event(change, conditions, new CompletableFuture<>());
        return events.add(id, event).thenCompose(written -> event.outcome());
    }

    /**
     * All the events that are waiting share one write, which keeps a UE with many calls from stalling. They are applied
     * to the record in memory, and the write proves that it was current. A UE that is not in memory is taken to be new.
     */
    private CompletableFuture<Void> process(SubscriberId id, List<Event> batch) {
        return process(store.lastSeen(id).orElseGet(() -> Row.absent(id.value())), batch, 0);
    }

    private CompletableFuture<Void> process(Row<Subscriber> row, List<Event> batch, int conflicts) {
        Change change = apply(row.value().orElse(Subscriber.NONE), batch);
        return store.commit(row, change.after(), change.conditions(), change.served())
                .thenCompose(commit -> {
                    if (commit instanceof Commit.Unmet<Subscriber> unmet) {
                        List<Event> rest = refuse(batch, change.conditions().get(unmet.condition()));
                        return rest.isEmpty() ? Futures.done() : process(row, rest, conflicts);
                    }
                    if (commit instanceof Commit.Conflict<Subscriber> conflict) {
                        if (conflicts == MAX_CONFLICTS) {
                            throw new RefusalException(RefusalException.Reason.BUSY, "the UE is moving to another PDF");
                        }
                        return process(conflict.current(), batch, conflicts + 1);
                    }
                    announce(new SubscriberId(row.key()), change);
                    return Futures.done();
                });
    }

    /** Fails the events that rely on a condition, and returns the others. */
    private List<Event> refuse(List<Event> batch, Condition unmet) {
        RuntimeException refusal =
                unmet instanceof Condition.Pinned ? pinnedElsewhere() : new UnmetConditionException(unmet);
        Predicate<Event> relies = event -> event.conditions().contains(unmet);
        batch.stream().filter(relies).forEach(event -> event.outcome().completeExceptionally(refusal));
        return batch.stream().filter(not(relies)).toList();
    }

    private Change apply(Subscriber before, List<Event> batch) {
        Instant now = clock.instant();
        Subscriber subscriber = before;
        List<Condition> conditions = new ArrayList<>();
        List<Fence> served = new ArrayList<>();
        List<Runnable> replies = new ArrayList<>();
        for (Event event : batch) {
            conditions.addAll(event.conditions());
            try {
                Transition step = new Transition(
                        subscriber, Reconciliation.of(subscriber, event.change().apply(subscriber), now, policy.get()));
                replies.add(() -> event.outcome().complete(step));
                subscriber = step.after();
                for (Condition condition : event.conditions()) {
                    if (condition instanceof Condition.Pinned pinned) {
                        served.add(pinned.fence());
                    }
                }
            } catch (RuntimeException refusal) {
                replies.add(() -> event.outcome().completeExceptionally(refusal));
            }
        }
        List<GatewayUpdate> toGateways = new ArrayList<>();
        List<AfNotice> toAfs = new ArrayList<>();
        Subscriber after = subscriber.takeDue(now, now.plus(self.requestTimeout()), toGateways::add, toAfs::add);
        return new Change(after, conditions, served, now, replies, toGateways, toAfs);
    }

    /** Answers the callers of a change that has been written, and sends its requests. */
    private void announce(SubscriberId id, Change change) {
        change.replies().forEach(Runnable::run);
        for (GatewayUpdate update : change.toGateways()) {
            storeAnswer(
                    id,
                    update.session().address(),
                    () -> peers.send(update, change.decidedAt(), self.requestTimeout()));
        }
        for (AfNotice notice : change.toAfs()) {
            storeAnswer(id, notice.session().address(), () -> peers.send(notice));
        }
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

    private static List<Condition> servedHere(SubscriberId id) {
        return List.of(new Condition.Pinned(new Fence.Served(id)));
    }

    private RefusalException pinnedElsewhere() {
        return new RefusalException(RefusalException.Reason.PINNED_ELSEWHERE, "the UE is no longer pinned to " + pdf());
    }
}
