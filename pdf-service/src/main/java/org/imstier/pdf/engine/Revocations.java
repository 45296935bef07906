package org.imstier.pdf.engine;

import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.id.PublicIdentity;
import org.imstier.pdf.subscriber.AfSession;
import org.imstier.pdf.subscriber.CallTokens;
import org.imstier.service.token.Group;
import org.imstier.service.token.Groups;
import org.imstier.service.token.Revocation;
import org.imstier.store.redis.Redis;
import org.imstier.store.table.Table;
import org.imstier.store.table.Timers;

/** Carries out what token-service has ordered. Any PDF may, and doing so twice changes nothing. */
public final class Revocations {
    private final Table<Revocation> orders;
    private final Subscribers subscribers;
    private final Groups groups;
    private final PolicyTrace trace;
    private final Clock clock;

    public Revocations(Redis redis, Subscribers subscribers, Groups groups, PolicyTrace trace, Clock clock) {
        this.orders = Revocation.table(redis);
        this.subscribers = subscribers;
        this.groups = groups;
        this.trace = trace;
        this.clock = clock;
    }

    public void start(Scheduler scheduler) {
        new Timers<>(
                        orders,
                        scheduler,
                        clock,
                        key -> orders.read(key)
                                .thenCompose(row -> row.value()
                                        .map(this::carryOut)
                                        .orElseGet(Futures::done)
                                        .thenCompose(done -> orders.delete(row))))
                .start();
    }

    private CompletableFuture<Void> carryOut(Revocation order) {
        return groups.byId(order.token()).thenCompose(group -> {
            List<PublicIdentity> spared = group.filter(present -> order.sparesMembers())
                    .map(Group::members)
                    .orElse(List.of());
            Predicate<AfSession> chosen = session -> session.presentedAs().equals(order.token())
                    && Optional.ofNullable(session.terms().group())
                            .filter(call -> spared.contains(call.member()))
                            .isEmpty();
            String reason =
                    order.sparesMembers() ? "the UE is no longer a member of the group" : "an operator has revoked it";
            Set<AfSession> revoked = ConcurrentHashMap.newKeySet();
            return subscribers
                    .updateAllWith(order.token(), subscriber -> {
                        subscriber.afSessions().stream()
                                .filter(chosen)
                                .filter(session -> !session.allowance().isRevoked())
                                .forEach(revoked::add);
                        return CallTokens.revoking(subscriber, chosen, clock.instant());
                    })
                    .thenRun(() -> revoked.forEach(
                            session -> trace.note(session, "token " + order.token() + " is revoked", reason)));
        });
    }
}
