package org.imstier.pcscf.call;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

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

/**
 * The calls in Redis. A record is written before its session is opened and deleted after the session has ended, and has
 * a deadline meanwhile: whatever fails, a session is not forgotten.
 */
public final class Calls {
    /** How long a replica that has taken a call's ending upon itself has for it, before another tries. */
    private static final Duration ENDING_TIME = Duration.ofSeconds(15);

    private static final Duration RETRY_PAUSE = Duration.ofMillis(250);

    /** A callee repeats its 2xx for 32 s. */
    private static final Duration PATIENCE = Duration.ofSeconds(20);

    private final Scheduler scheduler;
    private final Authorizer authorizer;
    private final PolicyClient client;
    private final CallReleaser releaser;
    private final Table<Call> table;
    private final Clock clock;
    private final Mailboxes<CallKey> mailboxes;
    private final Timers<Call> timers;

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
        this.mailboxes = new Mailboxes<>(scheduler);
        this.timers = new Timers<>(table, scheduler, clock, key -> wake(new CallKey(key)));
    }

    public void start() {
        timers.start();
    }

    /** Opens a call's session. If that fails, nothing is left of the call. */
    CompletableFuture<Call> begin(CallKey key, Function<SessionId, Call> newCall, InitialRequest invitation) {
        Call call = newCall.apply(client.newSession());
        return mailboxes.submit(
                key,
                () -> table.write(Row.absent(key.value()), call)
                        .thenCompose(row -> Futures.undoingOnFailure(
                                authorizer
                                        .open(call, invitation)
                                        .thenCompose(opened -> Futures.undoingOnFailure(write(row, opened), failure -> {
                                            authorizer.abandon(opened);
                                            return Futures.done();
                                        })),
                                failure -> table.delete(row))));
    }

    /**
     * Applies an event to a call, and tells the policy server if its media has changed. Empty if there is no such call.
     */
    CompletableFuture<Optional<Authorizer.Outcome>> update(CallKey key, UnaryOperator<Call> event) {
        return withCall(
                key, (row, call) -> stored(row, authorizer.synchronize(event.apply(call), call.isEstablished())));
    }

    /** The same for what has happened already, and so cannot be refused. While Redis is away, it waits. */
    CompletableFuture<Optional<Authorizer.Outcome>> record(CallKey key, UnaryOperator<Call> event) {
        return insisting(() -> update(key, event), clock.instant().plus(PATIENCE));
    }

    /** The INVITE to one contact has failed. The call ends with that, unless another still rings or has answered. */
    CompletableFuture<?> recordFailure(CallKey key, String uri, String calleeTag) {
        return insisting(
                () -> withCall(key, (row, call) -> {
                    Call rest = call.withRinging(Lists.without(call.ringing(), uri::equals));
                    return rest.state() == Call.State.EARLY && rest.ringing().isEmpty()
                            ? end(row, call)
                            : stored(
                                            row,
                                            authorizer.synchronize(
                                                    rest.withoutEarlyDialog(calleeTag), call.isEstablished()))
                                    .thenApply(Authorizer.Outcome::call);
                }),
                clock.instant().plus(PATIENCE));
    }

    /** Adds the INVITE to a further contact to a call that rings. Empty if it cannot be one. */
    CompletableFuture<Optional<Call>> join(CallKey key, String uri) {
        return withCall(
                        key,
                        (row, call) -> call.mayAlsoRing(uri)
                                ? write(row, call.withRinging(Lists.concat(call.ringing(), List.of(uri))))
                                        .thenApply(Optional::of)
                                : completedFuture(Optional.<Call>empty()))
                .thenApply(found -> found.flatMap(joined -> joined));
    }

    /** Like {@link #record}, for {@link #end(CallKey, Predicate)}. */
    CompletableFuture<Void> recordEnd(CallKey key, Predicate<Call> when) {
        return insisting(() -> end(key, when), clock.instant().plus(PATIENCE));
    }

    /**
     * Applies an event that has no bearing on the media, and has policy judge the offer that came with it, if one did.
     */
    CompletableFuture<Optional<Authorizer.Outcome>> note(
            CallKey key, UnaryOperator<Call> event, @Nullable Exchange offer) {
        return withCall(key, (row, call) -> {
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
        return withCall(key, (row, call) -> when.test(call) ? end(row, call) : completedFuture(call))
                .thenAccept(ended -> {});
    }

    /**
     * The same for a call that has just been read. It is read again only if it has changed while waiting for its turn.
     */
    CompletableFuture<?> end(LocatedCall known, Predicate<Call> when) {
        String key = known.key().value();
        return withCall(
                known.key(),
                () -> table.lastSeen(key)
                        .filter(row -> row.value().equals(Optional.of(known.call())))
                        .map(CompletableFuture::completedFuture)
                        .orElseGet(() -> table.read(key)),
                (row, call) -> when.test(call) ? end(row, call) : completedFuture(call));
    }

    CompletableFuture<Optional<Call>> find(CallKey key) {
        return table.read(key.value()).thenApply(Row::value);
    }

    /** Without a read. Another replica may have changed or ended it since. */
    Optional<Call> lastSeen(CallKey key) {
        return table.lastSeen(key.value()).flatMap(Row::value);
    }

    CompletableFuture<List<CallKey>> keysOf(UeFlow flow) {
        return keysWith(flow.token());
    }

    CompletableFuture<List<CallKey>> keysOf(SessionId session) {
        return keysWith(session.value());
    }

    private <T> CompletableFuture<T> insisting(Supplier<CompletableFuture<T>> change, Instant until) {
        return change.get()
                .exceptionallyCompose(failure -> (Futures.cause(failure) instanceof UnavailableException
                                        || Futures.cause(failure) instanceof ConflictException)
                                && clock.instant().isBefore(until)
                        ? scheduler.pause(RETRY_PAUSE).thenCompose(paused -> insisting(change, until))
                        : failedFuture(failure));
    }

    private CompletableFuture<Optional<Call>> wake(CallKey key) {
        return withCall(key, (row, call) -> {
            Instant now = clock.instant();
            if (call.dueAt().orElseThrow().isAfter(now)) {
                return completedFuture(call);
            }
            if (call.deadline().isAfter(now)) {
                return stored(row, authorizer.synchronize(call, call.isEstablished()))
                        .thenApply(Authorizer.Outcome::call);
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

    private <T> CompletableFuture<Optional<T>> withCall(
            CallKey key, BiFunction<Row<Call>, Call, CompletableFuture<T>> task) {
        return withCall(key, () -> table.read(key.value()), task);
    }

    private <T> CompletableFuture<Optional<T>> withCall(
            CallKey key,
            Supplier<CompletableFuture<Row<Call>>> read,
            BiFunction<Row<Call>, Call, CompletableFuture<T>> task) {
        return mailboxes.submit(
                key,
                () -> read.get()
                        .thenCompose(row -> row.value()
                                .map(call -> task.apply(row, call).thenApply(Optional::of))
                                .orElse(completedFuture(Optional.empty()))));
    }

    private CompletableFuture<Call> end(Row<Call> row, Call call) {
        return client.terminate(call).thenCompose(ended -> table.delete(row)).thenApply(deleted -> call);
    }

    private CompletableFuture<Authorizer.Outcome> stored(Row<Call> row, CompletableFuture<Authorizer.Outcome> outcome) {
        return outcome.thenCompose(reached -> write(row, reached.call()).thenApply(written -> reached));
    }

    private CompletableFuture<Call> write(Row<Call> row, Call call) {
        return row.value().filter(call::equals).isPresent()
                ? completedFuture(call)
                : table.write(row, call).thenAccept(timers::watch).thenApply(written -> call);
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
