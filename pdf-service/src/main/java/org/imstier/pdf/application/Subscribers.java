package org.imstier.pdf.application;

import static java.util.concurrent.CompletableFuture.failedFuture;

import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.imstier.common.concurrent.Batches;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Scheduler;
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

    /** An empty one only asks for the write that is held back. */
    private final Batches<SubscriberId, Optional<SubscriberEvent>> events;

    private final WriteBehind writeBehind;

    /**
     * This PDF.
     *
     * @param requestTimeout how long a request to a peer can be out; after that any PDF may send the next
     */
    public record ThisPdf(DiameterIdentity pdf, Duration requestTimeout) {}

    public Subscribers(
            ThisPdf self,
            SubscriberStore store,
            Pins pins,
            Supplier<OperatorPolicy> policy,
            PeerRequests peers,
            Workers workers,
            Scheduler scheduler,
            Clock clock) {
        this.self = self;
        this.store = store;
        this.pins = pins;
        this.policy = policy;
        this.peers = peers;
        this.clock = clock;
        this.events = new Batches<>(workers, this::process);
        this.writeBehind = new WriteBehind(scheduler, clock, id -> Futures.detach(flush(id), failure -> {}));
    }

    public void start() {
        store.startTimers(this::onDue);
    }

    /** Writes what is held back, and from now on holds nothing back. It completes whether or not Redis is there. */
    public CompletableFuture<?> prepareToStop() {
        return Futures.all(writeBehind.close().stream().map(this::flush).toList());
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
        return (writeBehind.has(id) ? flush(id) : Futures.done())
                .thenCompose(written -> store.read(id))
                .thenApply(row -> row.value().orElse(Subscriber.NONE));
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
        return submit(id, SubscriberEvent.of(change, conditions));
    }

    private CompletableFuture<Transition> submit(SubscriberId id, SubscriberEvent event) {
        return events.add(id, Optional.of(event)).thenCompose(handled -> event.outcome());
    }

    /** Makes the write that is held back for a subscriber, if there still is one. Its events hear of a failure. */
    private CompletableFuture<Void> flush(SubscriberId id) {
        return events.add(id, Optional.empty()).exceptionally(failure -> null);
    }

    /**
     * All the events that are waiting share one write, which keeps a UE with many calls from stalling. They are applied
     * to the record in memory, and the write proves that it was current. A UE that is not in memory is taken to be new.
     */
    private CompletableFuture<Void> process(SubscriberId id, List<Optional<SubscriberEvent>> batch) {
        List<SubscriberEvent> fresh = new ArrayList<>(batch.size());
        batch.forEach(event -> event.ifPresent(fresh::add));
        Optional<PendingWrite> held = writeBehind.take(id);
        if (fresh.isEmpty()) {
            return held.map(write -> write(write, 0)).orElseGet(Futures::done);
        }
        PendingWrite write =
                held.orElseGet(() -> new PendingWrite(store.lastSeen(id).orElseGet(() -> Row.absent(id.value()))));
        write.apply(fresh, clock.instant(), self.requestTimeout(), policy.get());
        boolean mayBeHeld = held.isEmpty() && fresh.size() == batch.size();
        return mayBeHeld && writeBehind.hold(id, write) ? Futures.done() : write(write, 0);
    }

    private CompletableFuture<Void> write(PendingWrite write, int conflicts) {
        return write.commitTo(store)
                .thenCompose(commit -> {
                    if (commit instanceof Commit.Unmet<Subscriber> unmet) {
                        Condition condition = write.condition(unmet.condition());
                        List<SubscriberEvent> rest = write.refuse(condition, refusalOf(condition));
                        return rest.isEmpty() ? Futures.done() : write(applied(write.row(), rest), conflicts);
                    }
                    if (commit instanceof Commit.Conflict<Subscriber> conflict) {
                        if (conflicts == MAX_CONFLICTS) {
                            throw new RefusalException(RefusalException.Reason.BUSY, "the UE is moving to another PDF");
                        }
                        return write(applied(conflict.current(), write.events()), conflicts + 1);
                    }
                    announce(write);
                    return Futures.done();
                })
                .whenComplete((written, failure) -> Optional.ofNullable(failure).ifPresent(write::fail));
    }

    private PendingWrite applied(Row<Subscriber> row, List<SubscriberEvent> batch) {
        PendingWrite write = new PendingWrite(row);
        write.apply(batch, clock.instant(), self.requestTimeout(), policy.get());
        return write;
    }

    /** Answers the callers of a write that has been made, and sends its requests. */
    private void announce(PendingWrite write) {
        SubscriberId id = new SubscriberId(write.row().key());
        write.reply();
        for (GatewayUpdate update : write.toGateways()) {
            storeAnswer(
                    id, update.session().address(), () -> peers.send(update, write.decidedAt(), self.requestTimeout()));
        }
        for (AfNotice notice : write.toAfs()) {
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
                Futures.attempt(request).thenCompose(answer -> submit(id, SubscriberEvent.ofAnswer(answer))),
                failure -> Logs.about(String.valueOf(ue), log.atWarn())
                        .log(
                                "An answer was not stored, so its request will be sent again: {}",
                                Futures.describe(failure)));
    }

    private RuntimeException refusalOf(Condition unmet) {
        return unmet instanceof Condition.Pinned ? pinnedElsewhere() : new UnmetConditionException(unmet);
    }

    private static List<Condition> servedHere(SubscriberId id) {
        return List.of(new Condition.Pinned(new Fence.Served(id)));
    }

    private RefusalException pinnedElsewhere() {
        return new RefusalException(RefusalException.Reason.PINNED_ELSEWHERE, "the UE is no longer pinned to " + pdf());
    }
}
