package org.imstier.pdf.adapter.redis;

import static com.google.common.collect.Lists.transform;

import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.diameter.gx.PccRule;
import org.imstier.pdf.application.port.Condition;
import org.imstier.pdf.application.port.SubscriberStore;
import org.imstier.pdf.domain.binding.CallTokens;
import org.imstier.pdf.domain.session.Subscriber;
import org.imstier.policy.token.TokenId;
import org.imstier.service.link.DiameterSettings;
import org.imstier.service.token.Groups;
import org.imstier.service.token.Revocation;
import org.imstier.store.pin.Fence;
import org.imstier.store.pin.SubscriberId;
import org.imstier.store.redis.Operation;
import org.imstier.store.redis.Redis;
import org.imstier.store.redis.StoredFormat;
import org.imstier.store.table.Commit;
import org.imstier.store.table.Row;
import org.imstier.store.table.Table;
import org.imstier.store.table.Timers;
import org.springframework.stereotype.Component;

/** Keeps each subscriber as one record of a Redis table. */
@Component
final class RedisSubscriberStore implements SubscriberStore {
    private final DiameterIdentity pdf;
    private final Redis redis;
    private final Table<Subscriber> table;
    private final Timers<Subscriber> timers;
    private volatile Function<SubscriberId, CompletableFuture<?>> onDue = id -> Futures.done();

    RedisSubscriberStore(DiameterSettings diameter, Redis redis, Scheduler scheduler, Clock clock) {
        this.pdf = diameter.identity();
        this.redis = redis;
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
    public CompletableFuture<Commit<Subscriber>> commit(
            Row<Subscriber> expected, Subscriber changed, List<Condition> conditions, List<Fence> served) {
        List<Operation> effects = new ArrayList<>();
        for (Fence fence : served) {
            fence.effect().ifPresent(effects::add);
        }
        return table.commit(expected, recordOf(changed), transform(conditions, this::operationOf), effects)
                .thenApply(commit -> {
                    if (commit instanceof Commit.Done<Subscriber> done) {
                        timers.watch(done.row());
                    }
                    return commit;
                });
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

    private Optional<Subscriber> recordOf(Subscriber subscriber) {
        if (subscriber.isEmpty()) {
            return Optional.empty();
        }
        return Optional.of(redis.format() == StoredFormat.JSON ? withDigests(subscriber) : subscriber);
    }

    private Operation operationOf(Condition condition) {
        return condition instanceof Condition.Pinned pinned
                ? pinned.fence().condition(pdf)
                : Groups.noneWith(((Condition.NoGroup) condition).uris());
    }

    /** Stored format 1 has the digest of each acknowledged rule's Gx encoding. */
    static Subscriber withDigests(Subscriber subscriber) {
        return subscriber.mapGatewaySessions(
                session -> session.changeRules(rules -> rules.withDigests(PccRule::digestOf)));
    }
}
