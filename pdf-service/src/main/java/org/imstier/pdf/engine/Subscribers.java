package org.imstier.pdf.engine;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.imstier.common.concurrent.Batches;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.data.Lists;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.SessionId;
import org.imstier.common.monitor.Logs;
import org.imstier.diameter.base.DiameterException;
import org.imstier.diameter.base.Result;
import org.imstier.diameter.base.TimeLimit;
import org.imstier.diameter.gx.BindingRejections;
import org.imstier.pdf.subscriber.CallTokens;
import org.imstier.pdf.subscriber.Push;
import org.imstier.pdf.subscriber.Subscriber;
import org.imstier.policy.binding.BindingRejectedException;
import org.imstier.policy.operator.NotAuthorizedException;
import org.imstier.policy.operator.OperatorPolicy;
import org.imstier.policy.token.TokenId;
import org.imstier.service.token.Revocation;
import org.imstier.store.pin.Holder;
import org.imstier.store.pin.LivePdf;
import org.imstier.store.pin.Pin;
import org.imstier.store.pin.PinDirectory;
import org.imstier.store.pin.SubscriberId;
import org.imstier.store.redis.Redis;
import org.imstier.store.table.ConflictException;
import org.imstier.store.table.Row;
import org.imstier.store.table.Table;
import org.imstier.store.table.Timers;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The one way in which a subscriber changes: read, apply the event, settle the decisions, write, then push. An event
 * succeeds only once it is written, and a write fails if another PDF has written in between.
 */
public final class Subscribers {
    private static final Logger log = LoggerFactory.getLogger(Subscribers.class);
    private static final int MAX_WRITES = 3;

    private final Self self;
    private final Table<Subscriber> table;
    private final PinDirectory pins;
    private final Supplier<OperatorPolicy> policy;
    private final Pushes pushes;
    private final Clock clock;
    private final Batches<SubscriberId, Event> events;
    private final Timers<Subscriber> timers;

    /** @param patience how long a request of this PDF's can be out; after that any PDF may send the next */
    public record Self(DiameterIdentity identity, Duration patience) {}

    /**
     * @param needsPin false for what cannot be out of date: a revocation, a new session, or the answer to a request of
     *     this PDF's
     */
    private record Event(UnaryOperator<Subscriber> change, boolean needsPin, CompletableFuture<Subscriber> outcome) {}

    /** @param effects the answers and the pushes, which must wait for the write */
    private record Change(Row<Subscriber> row, Subscriber after, boolean isWrite, List<Runnable> effects) {}

    public Subscribers(
            Self self,
            Redis redis,
            PinDirectory pins,
            Supplier<OperatorPolicy> policy,
            Pushes pushes,
            Scheduler scheduler,
            Clock clock) {
        this.self = self;
        this.table = new Table<>(redis, Revocation.SUBSCRIBERS, Subscriber.class, Subscriber::dueAt, CallTokens::idsOf);
        this.pins = pins;
        this.policy = policy;
        this.pushes = pushes;
        this.clock = clock;
        this.events = new Batches<>(scheduler, this::apply);
        this.timers = new Timers<>(table, scheduler, clock, key -> wake(new SubscriberId(key)));
    }

    public void start() {
        timers.start();
    }

    public DiameterIdentity pdf() {
        return self.identity();
    }

    /** Another than this one, if the holder has just gone to a pin that is elsewhere. */
    public CompletableFuture<DiameterIdentity> pdfOf(Holder holder) {
        return pins.find(holder)
                .thenApply(pin -> pin.map(Pin::pdf).map(LivePdf::identity).orElse(pdf()));
    }

    public CompletableFuture<Subscriber> read(SubscriberId id) {
        return table.read(id.value()).thenApply(row -> row.value().orElse(Subscriber.NONE));
    }

    public CompletableFuture<Subscriber> read(Holder holder) {
        return pinOf(holder).thenCompose(pin -> read(pin.subscriber()));
    }

    /**
     * Applies an event to the subscriber whose pin {@code holder} holds. An event that throws changes nothing, and one
     * may be applied more than once before it is written.
     *
     * @return the subscriber as the event left it, once that is stored; or a {@link DiameterException}
     */
    CompletableFuture<Subscriber> update(Holder holder, UnaryOperator<Subscriber> event) {
        return pinOf(holder).thenCompose(pin -> update(pin, event));
    }

    CompletableFuture<Subscriber> update(Pin pin, UnaryOperator<Subscriber> event) {
        return pin.isServedBy(pdf()) ? refusing(submit(pin.subscriber(), event, true)) : failedFuture(moved());
    }

    /** The same, wherever the subscriber is pinned. */
    CompletableFuture<Subscriber> updateAnywhere(Pin pin, UnaryOperator<Subscriber> event) {
        return refusing(submit(pin.subscriber(), event, false));
    }

    /** Applies an event to every subscriber that has a call with this token, wherever it is pinned. */
    CompletableFuture<?> updateAllWith(TokenId token, UnaryOperator<Subscriber> event) {
        return table.keysWith(token.toString())
                .thenCompose(keys -> Futures.all(keys.stream()
                        .map(key -> submit(new SubscriberId(key), event, false))
                        .toList()));
    }

    private CompletableFuture<Pin> pinOf(Holder holder) {
        return pins.find(holder)
                .thenApply(pin -> pin.orElseThrow(() -> DiameterException.unknownSession(new SessionId(holder.id()))));
    }

    /** Every PDF hears of every timer; the one that has the pin acts. A record that nothing holds is a leftover. */
    private CompletableFuture<?> wake(SubscriberId id) {
        return pins.find(id).thenCompose(pin -> {
            if (pin.isPresent() && !pin.get().isServedBy(pdf())) {
                return completedFuture(Subscriber.NONE);
            }
            return submit(id, subscriber -> pin.isPresent() ? subscriber : Subscriber.NONE, true);
        });
    }

    private CompletableFuture<Subscriber> submit(SubscriberId id, UnaryOperator<Subscriber> change, boolean needsPin) {
        Event event = new Event(change, needsPin, new CompletableFuture<>());
        return events.add(id, event).thenCompose(written -> event.outcome());
    }

    /**
     * All the events that are waiting share one write, which keeps a UE with many calls from stalling. The record is
     * read only if that write cannot vouch for the one that was last seen.
     */
    private CompletableFuture<Void> apply(SubscriberId id, List<Event> batch) {
        Optional<Change> guess =
                table.lastSeen(id.value()).map(row -> changeOf(id, row, batch)).filter(Change::isWrite);
        return guess.isEmpty()
                ? apply(id, batch, 1)
                : commit(guess.get())
                        .exceptionallyCompose(failure -> Futures.cause(failure) instanceof ConflictException
                                ? apply(id, batch, 1)
                                : failedFuture(failure));
    }

    private CompletableFuture<Void> apply(SubscriberId id, List<Event> batch, int attempt) {
        return table.read(id.value())
                .thenCompose(row -> commit(changeOf(id, row, batch)))
                .exceptionallyCompose(
                        failure -> Futures.cause(failure) instanceof ConflictException && attempt < MAX_WRITES
                                ? applyAgain(id, batch, attempt + 1)
                                : failedFuture(failure));
    }

    /** The pin's former PDF may have had a last answer to store. But a PDF that has lost the pin must not insist. */
    private CompletableFuture<Void> applyAgain(SubscriberId id, List<Event> batch, int attempt) {
        return pins.find(id).thenCompose(pin -> {
            boolean isOurs = pin.filter(its -> its.isServedBy(pdf())).isPresent();
            Predicate<Event> fenced = event -> event.needsPin() && !isOurs;
            batch.stream().filter(fenced).forEach(event -> event.outcome().completeExceptionally(moved()));
            List<Event> rest = Lists.without(batch, fenced);
            return rest.isEmpty() ? Futures.done() : apply(id, rest, attempt);
        });
    }

    private Change changeOf(SubscriberId id, Row<Subscriber> row, List<Event> batch) {
        Subscriber before = row.value().orElse(Subscriber.NONE);
        Instant now = clock.instant();
        List<Runnable> effects = new ArrayList<>();
        Subscriber after = applyInOrder(batch, before, now, effects)
                .dispatching(
                        now,
                        now.plus(self.patience()),
                        push -> effects.add(() -> send(id, push, new TimeLimit(now, self.patience()))));
        return new Change(row, after, !after.equals(before), effects);
    }

    /** @param outcomes gets what tells each event's caller, which must wait for the write */
    private Subscriber applyInOrder(List<Event> batch, Subscriber before, Instant now, List<Runnable> outcomes) {
        Subscriber subscriber = before;
        for (Event event : batch) {
            try {
                Subscriber changed = event.change().apply(subscriber).settledSince(subscriber, now, policy.get());
                outcomes.add(() -> event.outcome().complete(changed));
                subscriber = changed;
            } catch (RuntimeException refusal) {
                outcomes.add(() -> event.outcome().completeExceptionally(refusal));
            }
        }
        return subscriber;
    }

    private CompletableFuture<Void> commit(Change change) {
        return (change.isWrite() ? write(change.row(), change.after()) : Futures.done())
                .thenRun(() -> change.effects().forEach(Runnable::run));
    }

    private CompletableFuture<Void> write(Row<Subscriber> row, Subscriber subscriber) {
        return (subscriber.equals(Subscriber.NONE) ? table.delete(row) : table.write(row, subscriber))
                .thenAccept(timers::watch);
    }

    /** Other events go on while the peer answers, because the peer may be waiting for one of them. */
    private void send(SubscriberId id, Push push, TimeLimit limit) {
        Futures.detach(
                Futures.attempt(() -> pushes.send(push, limit)).thenCompose(outcome -> submit(id, outcome, false)),
                failure -> Logs.about(push.subscriber(), log.atWarn())
                        .log(
                                "An answer was not stored, so its request will be sent again: {}",
                                Futures.describe(failure)));
    }

    private DiameterException moved() {
        return new DiameterException(Result.UNABLE_TO_DELIVER, "the UE is no longer pinned to " + pdf());
    }

    private static CompletableFuture<Subscriber> refusing(CompletableFuture<Subscriber> outcome) {
        return outcome.exceptionallyCompose(failure -> failedFuture(toRefusal(Futures.cause(failure))));
    }

    private static Throwable toRefusal(Throwable failure) {
        if (failure instanceof BindingRejectedException rejection) {
            return BindingRejections.toRefusal(rejection);
        }
        if (failure instanceof NotAuthorizedException) {
            return new DiameterException(Result.REQUESTED_SERVICE_NOT_AUTHORIZED, Futures.describe(failure));
        }
        return failure instanceof ConflictException
                ? new DiameterException(Result.TOO_BUSY, "the UE is moving to another PDF")
                : failure;
    }
}
