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
    private final Table<Letter> letters;
    private final Timers<Letter> timers;

    /** A request that is still to be delivered. */
    record Letter(Octets request, Instant retryAt, Instant giveUpAt) {}

    public Outbox(MasterLink master, Redis redis, Scheduler scheduler, Clock clock) {
        this.master = master;
        this.clock = clock;
        this.letters = new Table<>(
                redis, "outbox:" + master.origin().host(), Letter.class, letter -> Optional.of(letter.retryAt()));
        this.timers = new Timers<>(letters, scheduler, clock, this::retry);
    }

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
            Letter letter =
                    new Letter(request.asRetransmission().encode(), now.plus(RETRY_PAUSE), now.plus(GIVE_UP_AFTER));
            return letters.write(Row.absent(UUID.randomUUID().toString()), letter)
                    .thenAccept(written -> {});
        });
    }

    private CompletableFuture<Row<Letter>> retry(String key) {
        return letters.read(key).thenCompose(row -> {
            Letter letter = row.value().orElse(null);
            if (letter == null || letter.retryAt().isAfter(clock.instant())) {
                return completedFuture(row);
            }
            return attempt(DiameterMessage.decode(letter.request())).thenCompose(answered -> {
                Instant now = clock.instant();
                return answered || now.isAfter(letter.giveUpAt())
                        ? letters.delete(row)
                        : letters.write(row, new Letter(letter.request(), now.plus(RETRY_PAUSE), letter.giveUpAt()));
            });
        });
    }

    /** A refusal is an answer too: "unknown session" is what a repeat of a delivered request gets. */
    private CompletableFuture<Boolean> attempt(DiameterMessage request) {
        return master.send(request).handle((answer, failure) -> failure == null || MasterLink.isRefusal(failure));
    }
}
