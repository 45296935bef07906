package org.imstier.pcscf.registration;

import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Mailboxes;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.store.pin.Holder;
import org.imstier.store.pin.LivePdf;
import org.imstier.store.pin.PinDirectory;
import org.imstier.store.redis.Redis;
import org.imstier.store.table.Row;
import org.imstier.store.table.Table;
import org.imstier.store.table.Timers;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The registrations in Redis. Each holds its UE's pin from its first binding to its last. The record is written before
 * the pin is claimed and deleted after it is released, so a crash in between leaves a timer that will release it.
 */
public final class Registrations {
    private static final Logger log = LoggerFactory.getLogger(Registrations.class);

    private final Table<Registration> table;
    private final PinDirectory pins;
    private final Clock clock;
    private final Mailboxes<UeFlow> mailboxes;
    private final Timers<Registration> timers;

    public Registrations(Redis redis, PinDirectory pins, Scheduler scheduler, Clock clock) {
        this.table = new Table<>(redis, "registrations", Registration.class, Registration::nextExpiry);
        this.pins = pins;
        this.clock = clock;
        this.mailboxes = new Mailboxes<>(scheduler);
        this.timers = new Timers<>(
                table, scheduler, clock, key -> update(UeFlow.fromToken(key).orElseThrow(), UnaryOperator.identity()));
    }

    public void start() {
        timers.start();
    }

    /** Empty unless a binding is in force. */
    public CompletableFuture<Optional<Registration>> find(UeFlow flow) {
        return table.read(flow.token())
                .thenApply(row -> row.value()
                        .map(stored -> stored.at(clock.instant()))
                        .filter(registration -> !registration.bindings().isEmpty()));
    }

    /** Adds or refreshes a binding. One that has already expired removes its predecessor. */
    CompletableFuture<Void> record(UeFlow flow, Binding binding) {
        return update(flow, registration -> registration.with(binding));
    }

    private CompletableFuture<Void> update(UeFlow flow, UnaryOperator<Registration> change) {
        return mailboxes.submit(
                flow,
                () -> table.read(flow.token()).thenCompose(row -> {
                    Registration before = row.value().orElse(new Registration(flow, List.of()));
                    Registration after = change.apply(before).at(clock.instant());
                    return after.equals(before) ? Futures.done() : store(row, after);
                }));
    }

    private CompletableFuture<Void> store(Row<Registration> row, Registration registration) {
        UeFlow flow = registration.flow();
        Holder holder = new Holder(Holder.Kind.REGISTRATION, flow.token());
        if (registration.bindings().isEmpty()) {
            return pins.release(holder)
                    .thenCompose(released -> table.delete(row))
                    .thenRun(() -> log.info("{} is no longer registered", flow));
        }
        return table.write(row, registration)
                .thenAccept(timers::watch)
                .thenCompose(written -> pins.claim(holder, registration.aliases()))
                .thenAccept(claim -> {
                    if (claim.isNewHolder()) {
                        LivePdf pdf = claim.pin().pdf();
                        log.info(
                                "{} is registered, and pinned to {}",
                                flow,
                                pdf == null ? "no PDF yet" : pdf.identity());
                    }
                });
    }
}
