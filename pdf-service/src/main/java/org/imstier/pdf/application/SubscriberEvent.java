package org.imstier.pdf.application;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import org.imstier.pdf.application.port.Condition;
import org.imstier.pdf.application.port.Transition;
import org.imstier.pdf.domain.session.Subscriber;

/**
 * Something that happens to a subscriber.
 *
 * @param conditions none for what cannot be out of date: a revocation, a new session, or a peer's answer to this PDF
 * @param isAwaited false for a peer's answer, on which no caller waits
 * @param outcome completes once the event is written
 */
record SubscriberEvent(
        UnaryOperator<Subscriber> change,
        List<Condition> conditions,
        boolean isAwaited,
        CompletableFuture<Transition> outcome) {
    static SubscriberEvent of(UnaryOperator<Subscriber> change, List<Condition> conditions) {
        return new SubscriberEvent(change, conditions, true, new CompletableFuture<>());
    }

    static SubscriberEvent ofAnswer(UnaryOperator<Subscriber> change) {
        return new SubscriberEvent(change, List.of(), false, new CompletableFuture<>());
    }
}
