package org.imstier.pdf.engine;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.UnaryOperator;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Mailboxes;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.SessionId;
import org.imstier.diameter.base.DiameterException;
import org.imstier.diameter.base.Result;
import org.imstier.diameter.gx.BearerDecision;
import org.imstier.pdf.subscriber.GatewaySession;
import org.imstier.pdf.subscriber.Subscriber;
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
    private final Duration revocationDelay;
    private final Clock clock;
    private final Mailboxes<SubscriberId> mailboxes;
    private final Timers<Subscriber> timers;
    /** One Re-Auth-Request at a time per gateway session. What changes meanwhile goes out as one later decision. */
    private final Set<SessionId> pushing = ConcurrentHashMap.newKeySet();

    public Subscribers(
            DiameterIdentity self,
            Redis redis,
            PinDirectory pins,
            ReAuthSender gateways,
            Duration revocationDelay,
            Scheduler scheduler,
            Clock clock) {
        this.self = self;
        this.table = new Table<>(redis, "subscribers", Subscriber.class, Subscriber::dueAt);
        this.pins = pins;
        this.gateways = gateways;
        this.revocationDelay = revocationDelay;
        this.clock = clock;
        this.mailboxes = new Mailboxes<>(scheduler);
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
     * @return the subscriber as it was written
     */
    public CompletableFuture<Subscriber> update(Holder holder, UnaryOperator<Subscriber> event) {
        return pins.find(holder).thenCompose(found -> {
            Pin pin = found.orElseThrow(
                    () -> new DiameterException(Result.UNKNOWN_SESSION_ID, "the session holds no pin"));
            if (!pin.isServedBy(self)) {
                throw new DiameterException(Result.UNABLE_TO_DELIVER, "the UE is no longer pinned to " + self);
            }
            return mailboxes.submit(pin.subscriber(), () -> apply(pin.subscriber(), event));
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
            return mailboxes.submit(id, () -> apply(id, subscriber -> pin.isPresent() ? subscriber : Subscriber.NONE));
        });
    }

    private CompletableFuture<Subscriber> apply(SubscriberId id, UnaryOperator<Subscriber> event) {
        return table.read(id.value()).thenCompose(row -> {
            Subscriber before = row.value().orElse(Subscriber.NONE);
            Subscriber after = reconcile(event.apply(before));
            return (after.equals(before) ? Futures.done() : write(row, after)).thenApply(written -> {
                after.gatewaySessions().forEach(session -> push(id, session));
                return after;
            });
        });
    }

    private CompletableFuture<Void> write(Row<Subscriber> row, Subscriber subscriber) {
        return (subscriber.equals(Subscriber.NONE) ? table.delete(row) : table.write(row, subscriber))
                .thenAccept(timers::watch);
    }

    /** The mailbox is not held while the gateway answers, because the gateway may be waiting for this subscriber too. */
    private void push(SubscriberId id, GatewaySession session) {
        Optional<BearerDecision> decision = session.undelivered();
        if (decision.isEmpty() || !pushing.add(session.id())) {
            return;
        }
        AtomicBoolean outstanding = new AtomicBoolean(true);
        Runnable release = () -> {
            if (outstanding.getAndSet(false)) {
                pushing.remove(session.id());
            }
        };
        Futures.detach(
                Futures.attempt(() -> gateways.send(session, decision.get()))
                        .thenCompose(outcome -> mailboxes.submit(id, () -> {
                            // Only here, or an event queued before this one would send the same decision again.
                            release.run();
                            return apply(id, outcome);
                        })),
                failure -> {
                    release.run();
                    log.warn("{}: a decision will be sent again: {}", session.address(), Futures.describe(failure));
                });
    }
}
