package org.imstier.pdf.engine;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.imstier.common.concurrent.Batches;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.SessionId;
import org.imstier.diameter.base.DiameterException;
import org.imstier.diameter.base.Result;
import org.imstier.pdf.subscriber.AfSession;
import org.imstier.pdf.subscriber.GatewaySession;
import org.imstier.pdf.subscriber.Subscriber;
import org.imstier.service.link.MasterLink;
import org.imstier.store.pin.Holder;
import org.imstier.store.pin.Pin;
import org.imstier.store.pin.PinDirectory;
import org.imstier.store.pin.SubscriberId;
import org.imstier.store.redis.Redis;
import org.imstier.store.table.Row;
import org.imstier.store.table.Table;
import org.imstier.store.table.Timers;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The one way in which a subscriber changes: read, apply the event, reconcile the decisions, write, then push. An event
 * succeeds only once it is written, and a write fails if another PDF has written in between.
 */
public final class Subscribers {
    private static final Logger log = LoggerFactory.getLogger(Subscribers.class);

    private final DiameterIdentity self;
    private final Table<Subscriber> table;
    private final PinDirectory pins;
    private final ReAuthSender gateways;
    private final AbortSender afs;
    private final Duration revocationDelay;
    private final Clock clock;
    private final Batches<SubscriberId, Event> events;
    private final Timers<Subscriber> timers;
    /** One request at a time per session. What changes meanwhile goes out as one later decision. */
    private final Set<SessionId> pushing = ConcurrentHashMap.newKeySet();

    /** @param outcome known as soon as the event is applied, and told to nobody until it is written */
    private record Event(UnaryOperator<Subscriber> change, CompletableFuture<Subscriber> outcome) {}

    public Subscribers(
            Redis redis,
            PinDirectory pins,
            MasterLink master,
            Duration revocationDelay,
            Scheduler scheduler,
            Clock clock) {
        this.self = master.origin().host();
        this.table = new Table<>(redis, "subscribers", Subscriber.class, Subscriber::dueAt);
        this.pins = pins;
        this.gateways = new ReAuthSender(master);
        this.afs = new AbortSender(master, clock);
        this.revocationDelay = revocationDelay;
        this.clock = clock;
        this.events = new Batches<>(scheduler, this::apply);
        this.timers = new Timers<>(table, scheduler, clock, key -> wake(new SubscriberId(key)));
    }

    public void start() {
        timers.start();
    }

    public CompletableFuture<Subscriber> read(SubscriberId id) {
        return table.read(id.value()).thenApply(row -> row.value().orElse(Subscriber.NONE));
    }

    /**
     * Applies an event to the subscriber whose pin {@code holder} holds. An event that throws changes nothing.
     *
     * @return the subscriber as the event left it, once that is stored
     */
    public CompletableFuture<Subscriber> update(Holder holder, UnaryOperator<Subscriber> event) {
        return pins.find(holder).thenCompose(found -> {
            Pin pin = found.orElseThrow(
                    () -> new DiameterException(Result.UNKNOWN_SESSION_ID, "the session holds no pin"));
            if (!pin.isServedBy(self)) {
                throw new DiameterException(Result.UNABLE_TO_DELIVER, "the UE is no longer pinned to " + self);
            }
            return submit(pin.subscriber(), event);
        });
    }

    /** For an event that must know the decisions which it leads to. */
    public Subscriber reconcile(Subscriber subscriber) {
        return subscriber.reconciled(clock.instant(), revocationDelay);
    }

    /** Every PDF hears of every timer; the one that has the pin acts. A record that nothing holds is a leftover. */
    private CompletableFuture<?> wake(SubscriberId id) {
        return pins.find(id).thenCompose(pin -> {
            if (pin.isPresent() && !pin.get().isServedBy(self)) {
                return completedFuture(Subscriber.NONE);
            }
            return submit(id, subscriber -> pin.isPresent() ? subscriber : Subscriber.NONE);
        });
    }

    private CompletableFuture<Subscriber> submit(SubscriberId id, UnaryOperator<Subscriber> change) {
        Event event = new Event(change, new CompletableFuture<>());
        return events.add(id, event).thenCompose(written -> event.outcome());
    }

    /** All the events that are waiting share one read and one write, which keeps a UE with many calls from stalling. */
    private CompletableFuture<Void> apply(SubscriberId id, List<Event> batch) {
        return table.read(id.value()).thenCompose(row -> {
            Subscriber before = row.value().orElse(Subscriber.NONE);
            Subscriber after = applyInOrder(batch, before);
            return (after.equals(before) ? Futures.done() : write(row, after)).thenRun(() -> pushWhatIsOwed(id, after));
        });
    }

    private Subscriber applyInOrder(List<Event> batch, Subscriber before) {
        Subscriber subscriber = before;
        for (Event event : batch) {
            try {
                subscriber =
                        reconcile(event.change().apply(subscriber).noticingLossesSince(subscriber, clock.instant()));
                event.outcome().complete(subscriber);
            } catch (RuntimeException refusal) {
                event.outcome().completeExceptionally(refusal);
            }
        }
        return subscriber;
    }

    private CompletableFuture<Void> write(Row<Subscriber> row, Subscriber subscriber) {
        return (subscriber.equals(Subscriber.NONE) ? table.delete(row) : table.write(row, subscriber))
                .thenAccept(timers::watch);
    }

    private void pushWhatIsOwed(SubscriberId id, Subscriber subscriber) {
        for (GatewaySession session : subscriber.gatewaySessions()) {
            session.undelivered().ifPresent(decision -> push(id, session.id(), () -> gateways.send(session, decision)));
        }
        for (AfSession session : subscriber.afSessions()) {
            AfSession.Abort abort = session.abort();
            if (abort != null && !abort.sendAt().isAfter(clock.instant())) {
                push(id, session.id(), () -> afs.send(session));
            }
        }
    }

    /** Other events go on while the peer answers, because the peer may be waiting for one of them. */
    private void push(
            SubscriberId id, SessionId session, Supplier<CompletableFuture<UnaryOperator<Subscriber>>> request) {
        if (!pushing.add(session)) {
            return;
        }
        AtomicBoolean outstanding = new AtomicBoolean(true);
        Runnable release = () -> {
            if (outstanding.getAndSet(false)) {
                pushing.remove(session);
            }
        };
        Futures.detach(
                Futures.attempt(request)
                        .thenCompose(outcome -> submit(id, subscriber -> {
                            // Only here, or an event queued before this one would send the same request again.
                            release.run();
                            return outcome.apply(subscriber);
                        })),
                failure -> {
                    release.run();
                    log.warn("A request of {} will be sent again: {}", session, Futures.describe(failure));
                });
    }
}
