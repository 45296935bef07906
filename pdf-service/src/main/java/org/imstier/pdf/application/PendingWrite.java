package org.imstier.pdf.application;

import static java.util.function.Predicate.not;

import com.google.common.collect.Iterables;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import org.imstier.pdf.application.port.Condition;
import org.imstier.pdf.application.port.SubscriberStore;
import org.imstier.pdf.application.port.Transition;
import org.imstier.pdf.domain.af.AfNotice;
import org.imstier.pdf.domain.procedure.Reconciliation;
import org.imstier.pdf.domain.session.GatewayUpdate;
import org.imstier.pdf.domain.session.Subscriber;
import org.imstier.policy.operator.OperatorPolicy;
import org.imstier.store.pin.Fence;
import org.imstier.store.table.Commit;
import org.imstier.store.table.Row;

/**
 * What some events make of a stored record. Neither their callers nor the peers hear of it before it is written. Only
 * the one who has the subscriber's turn may use it.
 */
final class PendingWrite {
    private final Row<Subscriber> row;
    private final List<SubscriberEvent> events = new ArrayList<>();
    private final List<Condition> conditions = new ArrayList<>();
    private final List<Fence> served = new ArrayList<>();
    private final List<Runnable> replies = new ArrayList<>();
    private final List<GatewayUpdate> toGateways = new ArrayList<>();
    private final List<AfNotice> toAfs = new ArrayList<>();
    private Subscriber after;
    private Instant decidedAt = Instant.MIN;

    PendingWrite(Row<Subscriber> row) {
        this.row = row;
        this.after = row.value().orElse(Subscriber.NONE);
    }

    /** Applies and reconciles each event, and then takes the requests that are due. One that throws changes nothing. */
    void apply(List<SubscriberEvent> more, Instant now, Duration requestTimeout, OperatorPolicy policy) {
        for (SubscriberEvent event : more) {
            events.add(event);
            conditions.addAll(event.conditions());
            try {
                Transition step = new Transition(
                        after, Reconciliation.of(after, event.change().apply(after), now, policy));
                replies.add(() -> event.outcome().complete(step));
                after = step.after();
                for (Condition condition : event.conditions()) {
                    if (condition instanceof Condition.Pinned pinned) {
                        served.add(pinned.fence());
                    }
                }
            } catch (RuntimeException refusal) {
                replies.add(() -> event.outcome().completeExceptionally(refusal));
            }
        }
        decidedAt = now;
        after = after.takeDue(now, now.plus(requestTimeout), toGateways::add, toAfs::add);
    }

    /** Whether no caller, peer or timer needs the write before a given time. */
    boolean canWaitUntil(Instant time) {
        return !Iterables.any(events, SubscriberEvent::isAwaited)
                && toGateways.isEmpty()
                && toAfs.isEmpty()
                && row.value().isPresent()
                && after.dueAt().filter(time::isAfter).isEmpty();
    }

    CompletableFuture<Commit<Subscriber>> commitTo(SubscriberStore store) {
        return store.commit(row, after, conditions, served);
    }

    /** Gives each event its outcome, now that the record is written. */
    void reply() {
        replies.forEach(Runnable::run);
    }

    void fail(Throwable failure) {
        events.forEach(event -> event.outcome().completeExceptionally(failure));
    }

    /** Fails the events that rely on a condition, and returns the others. */
    List<SubscriberEvent> refuse(Condition unmet, RuntimeException refusal) {
        Predicate<SubscriberEvent> relies = event -> event.conditions().contains(unmet);
        events.stream().filter(relies).forEach(event -> event.outcome().completeExceptionally(refusal));
        return events.stream().filter(not(relies)).toList();
    }

    Row<Subscriber> row() {
        return row;
    }

    List<SubscriberEvent> events() {
        return events;
    }

    Condition condition(int position) {
        return conditions.get(position);
    }

    Instant decidedAt() {
        return decidedAt;
    }

    List<GatewayUpdate> toGateways() {
        return toGateways;
    }

    List<AfNotice> toAfs() {
        return toAfs;
    }
}
