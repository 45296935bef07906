package org.imstier.pdf.adapter.redis;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.diameter.gx.PccRule;
import org.imstier.pdf.application.port.SubscriberStore;
import org.imstier.pdf.domain.binding.CallTokens;
import org.imstier.pdf.domain.session.Subscriber;
import org.imstier.policy.token.TokenId;
import org.imstier.service.token.Revocation;
import org.imstier.store.pin.SubscriberId;
import org.imstier.store.redis.Redis;
import org.imstier.store.table.ConflictException;
import org.imstier.store.table.Row;
import org.imstier.store.table.Table;
import org.imstier.store.table.Timers;
import org.springframework.stereotype.Component;

/** Keeps each subscriber as one record of a Redis table. */
@Component
final class RedisSubscriberStore implements SubscriberStore {
    private final Table<Subscriber> table;
    private final Timers<Subscriber> timers;
    private volatile Function<SubscriberId, CompletableFuture<?>> onDue = id -> Futures.done();

    RedisSubscriberStore(Redis redis, Scheduler scheduler, Clock clock) {
        this.table = new Table<>(redis, Revocation.SUBSCRIBERS, Subscriber.class, Subscriber::dueAt, CallTokens::idsOf);
        this.timers = new Timers<>(table, scheduler, clock, key -> onDue.apply(new SubscriberId(key)));
    }

    @Override
    public CompletableFuture<Row<Subscriber>> read(SubscriberId id) {
        return table.read(id.value());
    }

    @Override
    public Optional<Row<Subscriber>> lastSeen(SubscriberId id) {
        return table.lastSeen(id.value());
    }

    @Override
    public CompletableFuture<Boolean> compareAndSet(Row<Subscriber> expected, Subscriber changed) {
        return (changed.equals(Subscriber.NONE) ? table.delete(expected) : table.write(expected, withDigests(changed)))
                .thenAccept(timers::watch)
                .thenApply(written -> true)
                .exceptionallyCompose(failure -> Futures.cause(failure) instanceof ConflictException
                        ? completedFuture(false)
                        : failedFuture(failure));
    }

    @Override
    public CompletableFuture<List<SubscriberId>> withToken(TokenId token) {
        return table.keysWith(token.toString())
                .thenApply(keys -> keys.stream().map(SubscriberId::new).toList());
    }

    @Override
    public void startTimers(Function<SubscriberId, CompletableFuture<?>> listener) {
        onDue = listener;
        timers.start();
    }

    /** Stored format 1 has the digest of each acknowledged rule's Gx encoding. */
    static Subscriber withDigests(Subscriber subscriber) {
        return subscriber.mapGatewaySessions(
                session -> session.changeRules(rules -> rules.withDigests(PccRule::digestOf)));
    }
}
