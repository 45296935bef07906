package org.imstier.pdf.application;

import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import org.imstier.pdf.application.port.Transition;
import org.imstier.pdf.domain.procedure.OperatorRuleChanges;
import org.imstier.pdf.domain.session.GatewaySession;
import org.imstier.pdf.domain.session.Subscriber;
import org.imstier.policy.operator.OperatorRule;
import org.imstier.policy.operator.RuleName;
import org.imstier.store.pin.Pin;

/** Changes the operator's rules of a UE that is attached. Each change is stored, and then sent like a call's. */
public final class UeRules {
    private final Subscribers subscribers;

    public UeRules(Subscribers subscribers) {
        this.subscribers = subscribers;
    }

    public CompletableFuture<Subscriber> put(Pin pin, Predicate<GatewaySession> chosen, OperatorRule rule) {
        return subscribers
                .update(pin, subscriber -> OperatorRuleChanges.put(subscriber, chosen, rule))
                .thenApply(Transition::after);
    }

    public CompletableFuture<Subscriber> delete(Pin pin, Predicate<GatewaySession> chosen, RuleName name) {
        return subscribers
                .update(pin, subscriber -> OperatorRuleChanges.remove(subscriber, chosen, name))
                .thenApply(Transition::after);
    }
}
