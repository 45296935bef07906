package org.imstier.pdf.adapter.redis;

import java.time.Clock;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.pdf.application.AfSessions;
import org.imstier.service.token.Revocation;
import org.imstier.store.redis.Redis;
import org.imstier.store.table.Table;
import org.imstier.store.table.Timers;
import org.springframework.stereotype.Component;

/** Carries out the revocations that token-service has stored, and deletes each when it is done. Any PDF may. */
@Component
public record RevocationOrders(Redis redis, AfSessions sessions, Scheduler scheduler, Clock clock) {
    public void start() {
        Table<Revocation> orders = Revocation.table(redis);
        new Timers<>(
                        orders,
                        scheduler,
                        clock,
                        key -> orders.read(key)
                                .thenCompose(row -> row.value()
                                        .map(order -> sessions.revoke(order.token(), order.sparesMembers()))
                                        .orElseGet(Futures::done)
                                        .thenCompose(done -> orders.delete(row))))
                .start();
    }
}
