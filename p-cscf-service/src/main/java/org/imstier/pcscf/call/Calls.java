package org.imstier.pcscf.call;

import static java.util.concurrent.CompletableFuture.completedFuture;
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

/**
 * The calls in Redis. A record is written before its session is opened and deleted after the session has ended, and has
 * a deadline meanwhile: whatever fails, a session is not forgotten.
 */
public final class Calls {
    /** How long one replica has to release a call, before another tries. */
    private static final Duration ENDING_TIME = Duration.ofSeconds(15);

    private static final Duration RETRY_PAUSE = Duration.ofMillis(250);

    /** How long a change is retried: less than the 32 s for which a callee retransmits its 2xx. */
    private static final Duration RETRY_TIMEOUT = Duration.ofSeconds(20);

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
        Function<Row<Call>, CompletableFuture<Call>> open = row -> authorizer
                .open(call, invitation)
                .thenCompose(opened -> Futures.onFailure(write(row, opened), failure -> authorizer.abandon(opened)));
        return mailboxes.submit(
                key,
                () -> table.write(Row.absent(key.value()), call)
                        .thenCompose(row -> Futures.undoingOnFailure(open.apply(row), failure -> table.delete(row))));
    }

    /**
     * Applies an event to a call, and tells the policy server if its media has changed. Empty if there is no such call.
     */
    CompletableFuture<Optional<Authorizer.Outcome>> update(CallKey key, UnaryOperator<Call> event) {
        return withCall(key, (row, call) -> synchronize(row, call, event.apply(call)));
    }

    /** Like {@link #update}, for an event that cannot be refused. It is retried while Redis is away. */
    CompletableFuture<Optional<Authorizer.Outcome>> updateWithRetry(CallKey key, UnaryOperator<Call> event) {
        return retrying(() -> update(key, event));
    }

    /** Ends the call whose INVITE to one contact has failed, unless another still rings or has answered. */
    CompletableFuture<?> onInviteFailure(CallKey key, String uri, String calleeTag) {
        return retrying(() -> withCall(key, (row, call) -> {
            Call rest = call.withRinging(
                    call.ringing().stream().filter(not(uri::equals)).toList());
            return rest.state() == Call.State.EARLY && rest.ringing().isEmpty()
                    ? end(row, call)
                    : synchronize(row, call, rest.withoutEarlyDialog(calleeTag)).thenApply(Authorizer.Outcome::call);
        }));
    }

    /** Adds the INVITE for a further contact to a call that rings. Empty if it is no fork of that call. */
    CompletableFuture<Optional<Call>> join(CallKey key, String uri) {
        return withCall(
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

    CompletableFuture<Optional<Call>> find(CallKey key) {
        return table.read(key.value()).thenApply(Row::value);
    }

    /** Whether this process has lately read or written the call. It is a hint that costs no read. */
    boolean wasSeen(CallKey key) {
        return table.lastSeen(key.value()).flatMap(Row::value).isPresent();
    }

    CompletableFuture<List<CallKey>> keysOf(UeFlow flow) {
        return keysWith(flow.token());
    }

    CompletableFuture<List<CallKey>> keysOf(SessionId session) {
        return keysWith(session.value());
    }

    private <T> CompletableFuture<T> retrying(Supplier<CompletableFuture<T>> change) {
        Instant until = clock.instant().plus(RETRY_TIMEOUT);
        Predicate<Throwable> isTransient =
                failure -> (failure instanceof UnavailableException || failure instanceof ConflictException)
                        && clock.instant().isBefore(until);
        return scheduler.retrying(Integer.MAX_VALUE, RETRY_PAUSE, isTransient, change);
    }

    private CompletableFuture<Optional<Call>> wake(CallKey key) {
        return withCall(key, (row, call) -> {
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

    private <T> CompletableFuture<Optional<T>> withCall(
            CallKey key, BiFunction<Row<Call>, Call, CompletableFuture<T>> task) {
        Function<Row<Call>, CompletableFuture<Optional<T>>> ifPresent = row -> row.value()
                .map(call -> task.apply(row, call).thenApply(Optional::of))
                .orElse(completedFuture(Optional.empty()));
        return mailboxes.submit(key, () -> table.read(key.value()).thenCompose(ifPresent));
    }

    private CompletableFuture<Authorizer.Outcome> synchronize(Row<Call> row, Call before, Call after) {
        return stored(row, authorizer.synchronize(after, before.isEstablished()));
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
