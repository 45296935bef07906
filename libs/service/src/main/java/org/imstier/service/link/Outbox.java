package org.imstier.service.link;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.data.Octets;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.store.redis.Redis;
import org.imstier.store.table.Row;
import org.imstier.store.table.Table;
import org.imstier.store.table.Timers;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Delivers the requests that end a session or a bearer. Their sender cannot refuse its own peer and has nothing left to
 * retry from, so one that finds no PDF is stored and repeated until one answers.
 */
public final class Outbox {
    private static final Logger log = LoggerFactory.getLogger(Outbox.class);
    private static final Duration RETRY_PAUSE = Duration.ofSeconds(2);
    private static final Duration GIVE_UP_AFTER = Duration.ofDays(1);

    private final MasterLink master;
    private final Clock clock;
    private final Table<Undelivered> table;
    private final Timers<Undelivered> timers;

    /** A request that is still to be delivered. */
    record Undelivered(Octets request, Instant retryAt, Instant giveUpAt) {}

    public Outbox(MasterLink master, Redis redis, Scheduler scheduler, Clock clock) {
        this.master = master;
        this.clock = clock;
        this.table = new Table<>(
                redis, "outbox:" + master.origin().host(), Undelivered.class, stored -> Optional.of(stored.retryAt()));
        this.timers = new Timers<>(table, scheduler, clock, this::retry);
    }

    /** Begins to repeat the stored requests. Only a service that uses the outbox calls this. */
    public void start() {
        timers.start();
    }

    /** Completes when the request has been answered, or stored to be sent again. */
    public CompletableFuture<Void> deliver(DiameterMessage request) {
        return attempt(request).thenCompose(answered -> {
            if (answered) {
                return Futures.done();
            }
            log.warn("{} of {} found no PDF and will be repeated", request.command(), request.sessionId());
            Instant now = clock.instant();
            Undelivered stored = new Undelivered(
                    request.asRetransmission().encode(), now.plus(RETRY_PAUSE), now.plus(GIVE_UP_AFTER));
            return table.write(Row.absent(UUID.randomUUID().toString()), stored).thenAccept(written -> {});
        });
    }

    private CompletableFuture<Row<Undelivered>> retry(String key) {
        return table.read(key).thenCompose(row -> {
            Undelivered stored = row.value().orElse(null);
            if (stored == null || stored.retryAt().isAfter(clock.instant())) {
                return completedFuture(row);
            }
            return attempt(DiameterMessage.decode(stored.request())).thenCompose(answered -> {
                Instant now = clock.instant();
                return answered || now.isAfter(stored.giveUpAt())
                        ? table.delete(row)
                        : table.write(row, new Undelivered(stored.request(), now.plus(RETRY_PAUSE), stored.giveUpAt()));
            });
        });
    }

    /**
     * Whether the request was answered. A refusal counts: "unknown session" is what a repeat of a delivered request
     * gets.
     */
    private CompletableFuture<Boolean> attempt(DiameterMessage request) {
        return master.send(request).handle((answer, failure) -> failure == null || MasterLink.isRefusal(failure));
    }
}
