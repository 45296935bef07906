package org.imstier.service.routing;

import static java.util.concurrent.CompletableFuture.failedFuture;

import com.google.common.collect.Iterables;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.OverloadedException;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.concurrent.UnavailableException;
import org.imstier.common.data.Octets;
import org.imstier.common.data.Text;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.store.pin.Holder;
import org.imstier.store.redis.Redis;
import org.imstier.store.table.Row;
import org.imstier.store.table.Table;
import org.imstier.store.table.Timers;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The STRs and CCR-Terminations that no PDF could take. Their senders forget the session whatever the answer (RFC 6733
 * 8.1), so each is stored and repeated until a PDF has had it. Every master takes up those that it finds in Redis.
 */
public final class PendingTerminations {
    private static final Logger log = LoggerFactory.getLogger(PendingTerminations.class);
    private static final Duration RETRY_PAUSE = Duration.ofMillis(250);

    /** How long a stored request is left to the master that stored it. */
    private static final Duration TAKEOVER_DELAY = Duration.ofSeconds(1);

    private static final long MAX_OCTETS = 64 << 20;
    private static final int BATCH_SIZE = 50;

    private final Table<Stored> table;
    private final Scheduler scheduler;
    private final Clock clock;

    // Guarded by this. The oldest come first.
    private final Map<Holder, Pending> pending = new LinkedHashMap<>();
    private long octets;

    record Stored(Octets request, Instant takeOverAt) {}

    private record Pending(Octets request, boolean isStored) {}

    public PendingTerminations(Redis redis, Scheduler scheduler, Clock clock) {
        this.table = new Table<>(redis, "terminations", Stored.class, stored -> Optional.of(stored.takeOverAt()));
        this.scheduler = scheduler;
        this.clock = clock;
    }

    /** @param router the router whose {@link PdfFailover} has these terminations */
    public void start(SessionRouter router) {
        new Timers<>(table, scheduler, clock, key -> table.read(key).thenAccept(this::takeOver)).start();
        repeat(router);
    }

    /**
     * Completes when the request is stored. If Redis is away it fails, and the request is kept in memory all the same.
     */
    CompletableFuture<Void> add(Holder session, DiameterMessage request) {
        Pending added = new Pending(request.encode(), false);
        return keep(session, added)
                ? store(session)
                : failedFuture(new OverloadedException("too many ended sessions are waiting for a PDF"));
    }

    synchronized Optional<DiameterMessage> find(Holder session) {
        return Optional.ofNullable(pending.get(session)).map(found -> DiameterMessage.decode(found.request()));
    }

    CompletableFuture<Void> remove(Holder session) {
        return table.erase(keyOf(session)).thenRun(() -> forget(session));
    }

    private void takeOver(Row<Stored> row) {
        row.value().map(Stored::request).ifPresent(request -> {
            if (!keep(SessionRouter.holderOf(DiameterMessage.decode(request)), new Pending(request, true))) {
                log.debug("The termination of {} stays in Redis until there is room", Text.printable(row.key()));
            }
        });
    }

    private void repeat(SessionRouter router) {
        Futures.detach(
                Futures.inSequence(Iterables.partition(sessions(), BATCH_SIZE), some -> attempt(router, some))
                        .whenComplete((done, failure) -> scheduler.after(RETRY_PAUSE, () -> repeat(router))),
                failure -> log.debug("Terminations are still waiting: {}", Futures.describe(failure)));
    }

    /**
     * Repeats a batch of terminations, and fails if none got through. That ends the round, so a long outage costs
     * little.
     */
    private CompletableFuture<?> attempt(SessionRouter router, List<Holder> sessions) {
        return Futures.all(sessions.stream()
                        .map(session -> store(session)
                                .thenCompose(stored -> router.repeatTermination(session))
                                .handle((done, failure) -> failure == null))
                        .toList())
                .thenAccept(outcomes -> {
                    if (!outcomes.contains(true)) {
                        sessions.forEach(this::requeue);
                        throw new UnavailableException("no PDF has taken any");
                    }
                });
    }

    private synchronized CompletableFuture<Void> store(Holder session) {
        Pending known = pending.get(session);
        return known == null || known.isStored()
                ? Futures.done()
                : table.overwrite(
                                keyOf(session),
                                new Stored(known.request(), clock.instant().plus(TAKEOVER_DELAY)))
                        .thenRun(() -> noteStored(session));
    }

    private synchronized boolean keep(Holder session, Pending request) {
        if (!pending.containsKey(session) && octets < MAX_OCTETS) {
            pending.put(session, request);
            octets += request.request().length();
        }
        return pending.containsKey(session);
    }

    private synchronized void noteStored(Holder session) {
        pending.computeIfPresent(session, (same, known) -> new Pending(known.request(), true));
    }

    /** Moves a termination to the back, so that those for a dead PDF do not hold up the others. */
    private synchronized void requeue(Holder session) {
        Optional.ofNullable(pending.remove(session)).ifPresent(known -> pending.put(session, known));
    }

    private synchronized void forget(Holder session) {
        Optional.ofNullable(pending.remove(session))
                .ifPresent(known -> octets -= known.request().length());
    }

    private synchronized List<Holder> sessions() {
        return List.copyOf(pending.keySet());
    }

    private static String keyOf(Holder session) {
        return session.kind() + ":" + session.id();
    }
}
