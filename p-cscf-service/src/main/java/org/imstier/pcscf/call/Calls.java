package org.imstier.pcscf.call;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static java.util.function.Predicate.not;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Mailboxes;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.concurrent.UnavailableException;
import org.imstier.common.data.Lists;
import org.imstier.common.id.SessionId;
import org.imstier.pcscf.hop.UeFlow;
import org.imstier.pcscf.pool.Pool;
import org.imstier.policy.sdp.Exchange;
import org.imstier.store.redis.Redis;
import org.imstier.store.table.ConflictException;
import org.imstier.store.table.Row;
import org.imstier.store.table.Table;
import org.imstier.store.table.Timers;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The calls in Redis. A record is written before its session is opened and deleted after the session has ended, and has
 * a deadline meanwhile: whatever fails, a session is not forgotten.
 *
 * <p>The messages of a call are applied to the record as this process remembers it. The compare-and-set that stores the
 * change proves that to be current, so a message costs one round trip, and one that changes nothing costs none.
 */
public final class Calls {
    private static final Logger log = LoggerFactory.getLogger(Calls.class);

    /** How long one replica has to release a call, before another tries. */
    private static final Duration ENDING_TIME = Duration.ofSeconds(15);

    private static final Duration RETRY_PAUSE = Duration.ofMillis(250);

    /** How long a change is retried: less than the 32 s for which a callee retransmits its 2xx. */
    private static final Duration RETRY_TIMEOUT = Duration.ofSeconds(20);

    /** How long an authorization may wait for another change of its call to be stored with. */
    private static final Duration WRITE_BEHIND = Duration.ofSeconds(1);

    private final Scheduler scheduler;
    private final Authorizer authorizer;
    private final PolicyClient client;
    private final CallReleaser releaser;
    private final Table<Call> table;
    private final Clock clock;
    private final Mailboxes<CallKey> mailboxes;
    private final Timers<Call> timers;
    private final UnstoredAuthorizations unstored;

    public Calls(
            Pool pool,
            Authorizer authorizer,
            PolicyClient client,
            CallReleaser releaser,
            Redis redis,
            Scheduler scheduler,
            Clock clock) {
        this.scheduler = scheduler;
        this.authorizer = authorizer;
        this.client = client;
        this.releaser = releaser;
        this.table = new Table<>(redis, pool.qualify("calls"), Call.class, Call::dueAt, Calls::terms);
        this.clock = clock;
        this.unstored = new UnstoredAuthorizations(clock);
        this.mailboxes = new Mailboxes<>(scheduler);
        this.timers = new Timers<>(table, scheduler, clock, key -> wake(new CallKey(key)));
    }

    public void start() {
        timers.start();
        scheduler.every(WRITE_BEHIND, this::storeAuthorizations);
    }

    /** Opens a call's session. If that fails, nothing is left of the call. */
    CompletableFuture<Call> begin(CallKey key, Function<SessionId, Call> newCall, InitialRequest invitation) {
        Call call = authorizer.offering(newCall.apply(client.newSession()));
        Function<Row<Call>, CompletableFuture<Call>> open = row -> invitation
                .registered()
                .thenCompose(proved -> authorizer.open(call, invitation))
                .thenCompose(opened -> {
                    if (!opened.authorization().hasSession()) {
                        return write(row, opened);
                    }
                    unstored.put(key, call, opened);
                    return completedFuture(opened);
                });
        return mailboxes.submit(
                key,
                () -> table.write(Row.absent(key.value()), call).thenCompose(row -> {
                    abandonOrphan(key, row);
                    return Futures.undoingOnFailure(open.apply(row), failure -> table.delete(row));
                }));
    }

    /**
     * Applies an event to a call, and tells the policy server if its media has changed.
     *
     * @return empty if there is no such call; a {@link ConflictException} if another replica has changed it
     */
    CompletableFuture<Optional<Authorizer.Outcome>> update(CallKey key, UnaryOperator<Call> event) {
        return withRemembered(key, (row, call) -> {
            Call changed = event.apply(call);
            return changed.equals(call) && call.authorization().isSettled()
                    ? completedFuture(new Authorizer.Outcome(call, null))
                    : synchronize(row, call, changed);
        });
    }

    /**
     * Like {@link #update}, for an event that cannot be refused. It is retried after a conflict, and while Redis is
     * away.
     */
    CompletableFuture<Optional<Authorizer.Outcome>> updateWithRetry(CallKey key, UnaryOperator<Call> event) {
        return retrying(() -> update(key, event));
    }

    /** Applies an event from outside the call's signalling to its record as it is stored. */
    CompletableFuture<Optional<Call>> updateStored(CallKey key, UnaryOperator<Call> event) {
        return withStored(key, (row, call) -> write(row, event.apply(call)));
    }

    /** Ends the call whose INVITE to one contact has failed, unless another still rings or has answered. */
    CompletableFuture<?> onInviteFailure(CallKey key, String uri, String calleeTag) {
        return retrying(() -> withStored(key, (row, call) -> {
            Call rest = call.withRinging(
                    call.ringing().stream().filter(not(uri::equals)).toList());
            return rest.state() == Call.State.EARLY && rest.ringing().isEmpty()
                    ? end(row, call)
                    : synchronize(row, call, rest.withoutEarlyDialog(calleeTag)).thenApply(Authorizer.Outcome::call);
        }));
    }

    /** Adds the INVITE for a further contact to a call that rings. Empty if it is no fork of that call. */
    CompletableFuture<Optional<Call>> join(CallKey key, String uri) {
        return withStored(
                        key,
                        (row, call) -> call.mayAlsoRing(uri)
                                ? write(row, call.withRinging(Lists.put(call.ringing(), uri, same -> same)))
                                        .thenApply(Optional::of)
                                : completedFuture(Optional.<Call>empty()))
                .thenApply(found -> found.flatMap(joined -> joined));
    }

    /** Like {@link #end(CallKey, Predicate)}, but retried while Redis is away. */
    CompletableFuture<Void> endWithRetry(CallKey key, Predicate<Call> when) {
        return retrying(() -> end(key, when));
    }

    /** Applies an event that leaves the media alone, and has policy check any offer that came with it. */
    CompletableFuture<Optional<Authorizer.Outcome>> updateSignalling(
            CallKey key, UnaryOperator<Call> event, @Nullable Exchange offer) {
        return withRemembered(key, (row, call) -> {
            Call changed = event.apply(call);
            return stored(
                    row,
                    offer == null
                            ? completedFuture(new Authorizer.Outcome(changed, null))
                            : authorizer.checkOffer(changed, offer));
        });
    }

    /** Ends the call's session if {@code when} holds for it. Ending it again does nothing. */
    CompletableFuture<Void> end(CallKey key, Predicate<Call> when) {
        return withRemembered(key, (row, call) -> when.test(call) ? end(row, call) : completedFuture(call))
                .thenAccept(ended -> {});
    }

    CompletableFuture<Optional<Call>> find(CallKey key) {
        return table.read(key.value()).thenApply(Row::value);
    }

    /** The call as this process last read or wrote it. Another replica may have changed it since. */
    Optional<Call> remembered(CallKey key) {
        return table.lastSeen(key.value()).flatMap(Row::value);
    }

    CompletableFuture<List<CallKey>> keysOf(UeFlow flow) {
        return keysWith(flow.token());
    }

    CompletableFuture<List<CallKey>> keysOf(SessionId session) {
        return keysWith(session.value());
    }

    /** The first failure is retried at once, since it mostly shows only that the remembered call was out of date. */
    private <T> CompletableFuture<T> retrying(Supplier<CompletableFuture<T>> change) {
        return change.get().exceptionallyCompose(first -> {
            if (!isTransient(Futures.cause(first))) {
                return failedFuture(first);
            }
            Instant until = clock.instant().plus(RETRY_TIMEOUT);
            return scheduler.retrying(
                    Integer.MAX_VALUE,
                    RETRY_PAUSE,
                    failure -> isTransient(failure) && clock.instant().isBefore(until),
                    change);
        });
    }

    private static boolean isTransient(Throwable failure) {
        return failure instanceof UnavailableException || failure instanceof ConflictException;
    }

    private void storeAuthorizations() {
        for (CallKey key : unstored.olderThan(WRITE_BEHIND)) {
            Futures.detach(
                    withRemembered(key, this::write),
                    failure -> log.debug("Call {} will be stored later: {}", key, Futures.describe(failure)));
        }
    }

    private CompletableFuture<Optional<Call>> wake(CallKey key) {
        return withStored(key, (row, call) -> {
            Instant now = clock.instant();
            if (call.dueAt().orElseThrow().isAfter(now)) {
                return completedFuture(call);
            }
            if (call.deadline().isAfter(now)) {
                return synchronize(row, call, call).thenApply(Authorizer.Outcome::call);
            }
            // Every replica hears of the timer. Only the one whose write succeeds goes on.
            return table.write(
                            row, call.with(call.authorization().withoutRetry()).postponedTo(now.plus(ENDING_TIME)))
                    .thenCompose(claimed -> {
                        releaser.release(key, call);
                        return end(claimed, call);
                    });
        });
    }

    private <T> CompletableFuture<Optional<T>> withStored(
            CallKey key, BiFunction<Row<Call>, Call, CompletableFuture<T>> task) {
        return mailboxes.submit(key, () -> table.read(key.value()).thenCompose(row -> ifPresent(key, row, task)));
    }

    private <T> CompletableFuture<Optional<T>> withRemembered(
            CallKey key, BiFunction<Row<Call>, Call, CompletableFuture<T>> task) {
        return mailboxes.submit(key, () -> {
            Row<Call> remembered = table.lastSeen(key.value()).orElse(null);
            return remembered != null && remembered.value().isPresent()
                    ? ifPresent(key, remembered, task)
                    : table.read(key.value()).thenCompose(row -> ifPresent(key, row, task));
        });
    }

    private <T> CompletableFuture<Optional<T>> ifPresent(
            CallKey key, Row<Call> row, BiFunction<Row<Call>, Call, CompletableFuture<T>> task) {
        abandonOrphan(key, row);
        return row.value().isEmpty()
                ? completedFuture(Optional.empty())
                : task.apply(row, unstored.appliedTo(key, row.value().get())).thenApply(Optional::of);
    }

    /** A request of ours may have come after another replica's STR, and some servers open the session anew for that. */
    private void abandonOrphan(CallKey key, Row<Call> row) {
        unstored.takeOrphan(key, row.value()).ifPresent(authorizer::abandon);
    }

    private CompletableFuture<Authorizer.Outcome> synchronize(Row<Call> row, Call before, Call after) {
        return stored(row, authorizer.synchronize(after, before.isEstablished()));
    }

    private CompletableFuture<Call> end(Row<Call> row, Call call) {
        return client.terminate(call)
                .thenCompose(ended -> replacing(row, call.with(Authorization.WAIVED), table.delete(row)));
    }

    private CompletableFuture<Authorizer.Outcome> stored(Row<Call> row, CompletableFuture<Authorizer.Outcome> outcome) {
        return outcome.thenCompose(reached -> write(row, reached.call()).thenApply(written -> reached));
    }

    private CompletableFuture<Call> write(Row<Call> row, Call call) {
        return replacing(
                row,
                call,
                row.value().filter(call::equals).isPresent()
                        ? Futures.done()
                        : table.write(row, call).thenAccept(timers::watch));
    }

    /** If the write fails, what the server has been told is kept for the call's next event. */
    private CompletableFuture<Call> replacing(Row<Call> row, Call call, CompletableFuture<?> write) {
        CallKey key = new CallKey(row.key());
        return write.whenComplete((written, failure) -> {
                    if (failure == null) {
                        unstored.remove(key);
                    } else {
                        unstored.put(key, row.value().orElseThrow(), call);
                    }
                })
                .thenApply(written -> call);
    }

    private CompletableFuture<List<CallKey>> keysWith(String term) {
        return table.keysWith(term)
                .thenApply(keys -> keys.stream().map(CallKey::new).toList());
    }

    private static List<String> terms(Call call) {
        return call.signalling() == null
                ? List.of(call.session().value())
                : List.of(call.session().value(), call.signalling().flow().token());
    }
}
