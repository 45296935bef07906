package org.imstier.pcscf.registration;

import static com.google.common.base.Preconditions.checkState;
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
import org.imstier.common.id.PublicIdentity;
import org.imstier.common.id.SessionId;
import org.imstier.common.id.SubscriberAlias;
import org.imstier.common.id.UeAddress;
import org.imstier.pcscf.hop.UeFlow;
import org.imstier.pcscf.pool.Pool;
import org.imstier.pcscf.trace.SipTrace;
import org.imstier.store.pin.Holder;
import org.imstier.store.pin.PinDirectory;
import org.imstier.store.redis.Redis;
import org.imstier.store.table.Row;
import org.imstier.store.table.Table;
import org.imstier.store.table.Timers;
import org.jspecify.annotations.Nullable;

/**
 * The registrations in Redis. Each holds its UE's pin from its first binding to its last. The record is written before
 * the pin is claimed and deleted after it is released, so a crash in between leaves a timer that will release it.
 */
public final class Registrations {
    private static final String EXPIRED = "the registration has expired";

    private static final String DISPLACED = "its address has gone to another subscriber";
    private static final Duration ANSWER_TIME = Duration.ofMillis(20);

    private final Pool pool;
    private final Table<Registration> table;
    private final PinDirectory pins;
    private final RegistrationListener listener;
    private final SignallingSessions sessions;
    private final SipTrace trace;
    private final Scheduler scheduler;
    private final Clock clock;
    private final Mailboxes<UeFlow> mailboxes;
    private volatile @Nullable Timers<Registration> timers;

    /** A registration before and after an update. Either may have no bindings. */
    record Change(Registration before, Registration after) {}

    public Registrations(
            Pool pool,
            Redis redis,
            PinDirectory pins,
            RegistrationListener listener,
            SignallingSessions sessions,
            SipTrace trace,
            Scheduler scheduler,
            Clock clock) {
        this.pool = pool;
        this.table = new Table<>(redis, pool.qualify("registrations"), Registration.class, Registration::dueAt);
        this.pins = pins;
        this.listener = listener;
        this.sessions = sessions;
        this.trace = trace;
        this.scheduler = scheduler;
        this.clock = clock;
        this.mailboxes = new Mailboxes<>(scheduler);
    }

    /**
     * Starts the timers. Any update drops what has expired, and the one that {@code events} makes also renews
     * subscriptions.
     */
    public void start(RegEvents events) {
        Timers<Registration> started = new Timers<>(
                table,
                scheduler,
                clock,
                key -> events.wake(UeFlow.fromToken(key).orElseThrow()));
        timers = started;
        started.start();
    }

    /** Empty unless a binding is in force. */
    public CompletableFuture<Optional<Registration>> find(UeFlow flow) {
        // In this order both leave in one write.
        return isDisplaced(flow)
                .thenCombine(table.read(flow.token()), (displaced, row) -> displaced ? Optional.empty() : inForce(row));
    }

    /**
     * Runs a procedure that needs a registration. If one is remembered for the flow, the procedure begins with that
     * while the lookup runs, so that its first write shares the lookup's round trip. It runs again if memory was out of
     * date.
     *
     * @param procedure gets a registration and its proof, before which it must do nothing that it cannot undo
     */
    public <T> CompletableFuture<T> with(
            UeFlow flow,
            Supplier<CompletableFuture<Registration>> lookup,
            BiFunction<Registration, CompletableFuture<Void>, CompletableFuture<T>> procedure) {
        Registration remembered =
                table.lastSeen(flow.token()).flatMap(this::inForce).orElse(null);
        if (remembered == null) {
            return lookup.get().thenCompose(found -> procedure.apply(found, Futures.done()));
        }
        // In this order, the procedure's write is queued before the lookup's reads are sent.
        CompletableFuture<Registration> current = new CompletableFuture<>();
        CompletableFuture<Void> proof =
                current.thenAccept(found -> checkState(found.equals(remembered), "the registration has changed"));
        CompletableFuture<T> early = Futures.attempt(() -> procedure.apply(remembered, proof));
        Futures.detach(Futures.attempt(lookup).thenAccept(current::complete), current::completeExceptionally);
        return early.exceptionallyCompose(failure -> current.thenCompose(
                found -> found.equals(remembered) ? failedFuture(failure) : procedure.apply(found, Futures.done())));
    }

    /** Finds a registration by its contact's address and port, for a core that keeps no Path. */
    public CompletableFuture<Optional<Registration>> findByContact(UeFlow contact) {
        return find(contact)
                .thenCompose(found -> found.isPresent()
                        ? completedFuture(found)
                        : flowsOf(UeAddress.of(contact.address()))
                                .thenCompose(flows -> flows.stream()
                                        .filter(flow -> flow.isReachedAt(contact.address(), contact.port()))
                                        .findFirst()
                                        .map(this::find)
                                        .orElse(completedFuture(Optional.empty()))));
    }

    /** The flows that are registered with an address or an identity. */
    CompletableFuture<List<UeFlow>> flowsOf(SubscriberAlias alias) {
        return pins.holders(alias, Holder.Kind.REGISTRATION)
                .thenApply(holders -> holders.stream()
                        .flatMap(holder -> pool.local(holder.id()).flatMap(UeFlow::fromToken).stream())
                        .toList());
    }

    /** @param reason why identities go, if the change removes any */
    CompletableFuture<Change> update(UeFlow flow, String reason, UnaryOperator<Registration> change) {
        return update(flow, reason, change, sessions::end);
    }

    /** Ends the registration that has this session. The STR waits, since it is to follow our answer (RFC 6733 8.5). */
    CompletableFuture<Change> abort(UeFlow flow, SessionId session, String reason) {
        Predicate<Registration> hasSession = known -> session.equals(known.session());
        Function<SessionId, CompletableFuture<Void>> endLater = ended -> {
            Futures.detach(
                    scheduler.pause(ANSWER_TIME).thenCompose(answered -> sessions.end(ended)),
                    failure -> trace.note(
                            flow.address(),
                            List.of(),
                            "the session of " + flow + " may be left open",
                            Futures.describe(failure)));
            return Futures.done();
        };
        return find(flow)
                .thenCompose(
                        found -> found.filter(hasSession).isPresent() ? listener.onAddressLost(flow) : Futures.done())
                .thenCompose(told ->
                        update(flow, reason, known -> known.without(binding -> hasSession.test(known)), endLater));
    }

    private CompletableFuture<Change> update(
            UeFlow flow,
            String reason,
            UnaryOperator<Registration> change,
            Function<SessionId, CompletableFuture<Void>> endSession) {
        return mailboxes.submit(flow, () -> {
            CompletableFuture<Boolean> displacement = isDisplaced(flow);
            return table.read(flow.token())
                    .thenCompose(row -> displacement.thenCompose(displaced -> {
                        Instant now = clock.instant();
                        Registration stored = row.value().orElse(Registration.none(flow));
                        Registration before = withoutIdleSession(stored.at(now).without(binding -> displaced));
                        Registration after =
                                withoutIdleSession(change.apply(before).at(now));
                        SessionId session = stored.session();
                        boolean sessionEnds = session != null && !session.equals(after.session());
                        return announceLoss(stored, before, displaced ? DISPLACED : EXPIRED)
                                .thenCompose(told -> announceLoss(before, after, reason))
                                .thenCompose(told -> sessionEnds ? endSession.apply(session) : Futures.done())
                                .thenCompose(ended -> after.equals(stored) ? Futures.done() : store(row, after))
                                .thenApply(written -> new Change(before, after));
                    }));
        });
    }

    private Optional<Registration> inForce(Row<Registration> row) {
        return row.value()
                .map(stored -> stored.at(clock.instant()))
                .filter(registration -> !registration.bindings().isEmpty());
    }

    private static Registration withoutIdleSession(Registration registration) {
        return registration.bindings().isEmpty() ? registration.withSession(null) : registration;
    }

    private CompletableFuture<Void> announceLoss(Registration before, Registration after, String reason) {
        List<PublicIdentity> lost = before.identities().stream()
                .filter(not(after.identities()::contains))
                .toList();
        if (lost.isEmpty()) {
            return Futures.done();
        }
        trace.note(before.flow().address(), lost, lost + " is no longer registered from " + before.flow(), reason);
        return listener.onEnded(before.flow(), lost, reason);
    }

    private CompletableFuture<Void> store(Row<Registration> row, Registration registration) {
        Holder holder = holder(registration.flow());
        if (registration.bindings().isEmpty()) {
            return pins.release(holder)
                    .thenCompose(released -> table.delete(row))
                    .thenAccept(deleted -> {});
        }
        return table.write(row, registration)
                .thenCompose(written -> pins.claim(holder, registration.aliases())
                        .thenAccept(claim -> Optional.ofNullable(timers).ifPresent(started -> started.watch(written))));
    }

    /** Whether the flow's address has gone to another subscriber, who must not inherit the registration. */
    private CompletableFuture<Boolean> isDisplaced(UeFlow flow) {
        return pins.isDisplaced(holder(flow), UeAddress.of(flow.address()));
    }

    private Holder holder(UeFlow flow) {
        return new Holder(Holder.Kind.REGISTRATION, pool.qualify(flow.token()));
    }
}
