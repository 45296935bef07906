package org.imstier.pcscf.call;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Mailboxes;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.data.Text;
import org.imstier.common.id.PublicIdentity;
import org.imstier.common.net.IpAddress;
import org.imstier.pcscf.media.Exchange;
import org.imstier.policy.media.ServiceInformation;
import org.imstier.service.link.MasterLink;
import org.imstier.store.redis.Redis;
import org.imstier.store.table.Row;
import org.imstier.store.table.Table;
import org.imstier.store.table.Timers;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The calls in Redis. A record is written before its session is opened and deleted after the session has ended, and has
 * a deadline meanwhile: whatever fails, a session is not forgotten.
 */
public final class Calls {
    private static final Logger log = LoggerFactory.getLogger(Calls.class);
    /** Longer than Timer C, so it only counts when the process that had the INVITE's transaction is gone. */
    private static final Duration MAX_SILENT_SETUP = Duration.ofMinutes(4);

    private static final Duration RETRY_PAUSE = Duration.ofSeconds(1);

    private final CallPolicy policy;
    private final GqClient gq;
    private final Table<Call> table;
    private final Clock clock;
    private final Mailboxes<CallKey> mailboxes;
    private final Timers<Call> timers;

    public Calls(CallPolicy policy, GqClient gq, Redis redis, Scheduler scheduler, Clock clock) {
        this.policy = policy;
        this.gq = gq;
        this.table = new Table<>(redis, "calls", Call.class, Call::dueAt);
        this.clock = clock;
        this.mailboxes = new Mailboxes<>(scheduler);
        this.timers = new Timers<>(table, scheduler, clock, key -> wake(new CallKey(key)));
    }

    public void start() {
        timers.start();
    }

    /** Opens a call's session. If that fails, nothing is left of the call. */
    CompletableFuture<Call> begin(CallKey key, IpAddress address, PublicIdentity identity, @Nullable Exchange offer) {
        Call call = new Call(
                gq.newSession(),
                address,
                identity,
                Call.State.EARLY,
                offer,
                List.of(),
                Call.Authorization.NONE,
                clock.instant().plus(MAX_SILENT_SETUP));
        return mailboxes.submit(
                key,
                () -> table.write(Row.absent(key.value()), call).thenCompose(row -> {
                    CompletableFuture<Call> opened = gq.authorize(call, call.serviceInformation(policy.earlyMedia()))
                            .thenCompose(authorization -> write(row, call.with(authorization)));
                    return Futures.undoingOnFailure(opened, failure -> abandon(row, call, failure));
                }));
    }

    /**
     * Applies an event to a call, and tells the PDF if its media has changed. If the PDF cannot be reached, the call
     * goes on with the authorization that it had, and the PDF is told as soon as it can be.
     *
     * @return empty if there is no such call
     */
    CompletableFuture<Optional<Call>> update(CallKey key, UnaryOperator<Call> event) {
        return withCall(key, (row, call) -> {
            Call changed = event.apply(call);
            Duration life = changed.state() == Call.State.EARLY ? MAX_SILENT_SETUP : policy.maxDuration();
            return synchronize(row, changed.until(clock.instant().plus(life)));
        });
    }

    CompletableFuture<Optional<Call>> find(CallKey key) {
        return table.read(key.value()).thenApply(Row::value);
    }

    /** Ends the call's session if {@code when} holds for it. Ending it again does nothing. */
    CompletableFuture<Optional<Call>> end(CallKey key, Predicate<Call> when) {
        return withCall(key, (row, call) -> when.test(call) ? end(row, call) : completedFuture(call));
    }

    private CompletableFuture<Optional<Call>> wake(CallKey key) {
        return withCall(key, (row, call) -> {
            Instant now = clock.instant();
            if (!now.isBefore(call.deadline())) {
                log.warn("Call {} has shown no sign of life, and loses its authorization", key);
                return end(row, call);
            }
            return call.dueAt().orElseThrow().isAfter(now) ? completedFuture(call) : synchronize(row, call);
        });
    }

    private CompletableFuture<Optional<Call>> withCall(
            CallKey key, BiFunction<Row<Call>, Call, CompletableFuture<Call>> task) {
        return mailboxes.submit(
                key,
                () -> table.read(key.value())
                        .thenCompose(row -> row.value()
                                .map(call -> task.apply(row, call).thenApply(Optional::of))
                                .orElse(completedFuture(Optional.empty()))));
    }

    private CompletableFuture<Call> synchronize(Row<Call> row, Call call) {
        ServiceInformation service = call.serviceInformation(policy.earlyMedia());
        Call.Authorization known = call.authorization();
        // After a request that went unanswered, what the PDF knows is uncertain even if the media is as it was before.
        if (service.equals(known.service()) && known.retryAt() == null) {
            return write(row, call);
        }
        return gq.authorize(call, service)
                .exceptionally(failure -> {
                    log.warn(
                            "Call {} keeps its old authorization: {}",
                            Text.printable(row.key()),
                            Futures.describe(failure));
                    return known.retryingAt(
                            MasterLink.isRefusal(failure)
                                    ? null
                                    : clock.instant().plus(RETRY_PAUSE));
                })
                .thenCompose(authorization -> write(row, call.with(authorization)));
    }

    private CompletableFuture<Call> end(Row<Call> row, Call call) {
        return gq.terminate(call).thenCompose(ended -> table.delete(row)).thenApply(deleted -> call);
    }

    /** The caller has waited out one time limit already, and is not made to wait for the termination too. */
    private CompletableFuture<?> abandon(Row<Call> row, Call call, Throwable failure) {
        if (MasterLink.mayHaveTakenEffect(failure)) {
            Futures.detach(
                    gq.terminate(call),
                    lost -> log.warn("Session {} may be left open: {}", call.session(), Futures.describe(lost)));
        }
        return table.delete(row);
    }

    private CompletableFuture<Call> write(Row<Call> row, Call call) {
        return table.write(row, call).thenAccept(timers::watch).thenApply(written -> call);
    }
}
