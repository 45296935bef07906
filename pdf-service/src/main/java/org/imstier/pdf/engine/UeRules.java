package org.imstier.pdf.engine;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import org.imstier.pdf.subscriber.GatewaySession;
import org.imstier.pdf.subscriber.OperatorRuleChanges;
import org.imstier.pdf.subscriber.Subscriber;
import org.imstier.policy.operator.OperatorRule;
import org.imstier.policy.operator.RuleName;
import org.imstier.store.pin.Pin;
import org.imstier.store.trace.TraceEvent;

/** Changes the operator's rules of a UE that is attached. Each change is stored, and then pushed like a call's. */
public final class UeRules {
    private final Subscribers subscribers;
    private final PolicyTrace trace;

    public UeRules(Subscribers subscribers, PolicyTrace trace) {
        this.subscribers = subscribers;
        this.trace = trace;
    }

    public CompletableFuture<Subscriber> put(Pin pin, Predicate<GatewaySession> chosen, OperatorRule rule) {
        return subscribers
                .update(pin, subscriber -> OperatorRuleChanges.putting(subscriber, chosen, rule))
                .thenApply(written -> noted(written, chosen, "an operator puts rule " + rule.name()));
    }

    public CompletableFuture<Subscriber> delete(Pin pin, Predicate<GatewaySession> chosen, RuleName name) {
        return subscribers
                .update(pin, subscriber -> OperatorRuleChanges.removing(subscriber, chosen, name))
                .thenApply(written -> noted(written, chosen, "an operator deletes rule " + name));
    }

    @CanIgnoreReturnValue
    private Subscriber noted(Subscriber written, Predicate<GatewaySession> chosen, String summary) {
        written.gatewaySessions().stream()
                .filter(chosen)
                .forEach(session -> trace.note(session.ue(), TraceEvent.Protocol.REST, summary, ""));
        return written;
    }
}
