package org.imstier.pdf.engine;

import static java.util.Objects.requireNonNull;

import java.time.Clock;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.imstier.common.concurrent.Futures;
import org.imstier.diameter.gx.CreditControlAnswer;
import org.imstier.diameter.gx.CreditControlRequest;
import org.imstier.diameter.gx.EventTrigger;
import org.imstier.pdf.subscriber.CreditControl;
import org.imstier.pdf.subscriber.GatewaySession;
import org.imstier.pdf.tokens.Tokens;
import org.imstier.policy.operator.OperatorPolicy;
import org.imstier.store.pin.Holder;
import org.imstier.store.pin.PinDirectory;

/** Follows gateways' sessions and contexts, for Gx and REST alike. */
public final class GatewaySessions {
    private final Subscribers subscribers;
    private final PinDirectory pins;
    private final Supplier<OperatorPolicy> policy;
    private final Tokens tokens;
    private final PolicyTrace trace;
    private final Clock clock;

    public GatewaySessions(
            Subscribers subscribers,
            PinDirectory pins,
            Supplier<OperatorPolicy> policy,
            Tokens tokens,
            PolicyTrace trace,
            Clock clock) {
        this.subscribers = subscribers;
        this.pins = pins;
        this.policy = policy;
        this.tokens = tokens;
        this.trace = trace;
        this.clock = clock;
    }

    public CompletableFuture<CreditControl.Outcome> creditControl(
            CreditControlRequest request, CreditControl.Sender sender) {
        AtomicReference<CreditControlAnswer> answer = new AtomicReference<>();
        return subscribers
                .update(Holder.gatewaySession(request.session()), subscriber -> {
                    CreditControl.Outcome outcome = new CreditControl(request, policy.get(), clock.instant())
                            .applyTo(subscriber, sender, tokens::verify);
                    answer.set(outcome.answer());
                    return outcome.subscriber();
                })
                .thenCompose(written -> written.gatewaySession(request.session())
                        .map(session -> afterwards(request, session))
                        .orElse(Futures.done())
                        .thenApply(done -> new CreditControl.Outcome(written, requireNonNull(answer.get()))));
    }

    /** An address that the session has gained must lead to its pin, and one that it has lost no longer. */
    private CompletableFuture<Void> afterwards(CreditControlRequest request, GatewaySession session) {
        trace.noteFailures(
                session.ue(), session.gateway().host(), request.report().rules());
        List<EventTrigger> triggers = request.report().triggers();
        return triggers.contains(EventTrigger.UE_IP_ADDRESS_ALLOCATE)
                        || triggers.contains(EventTrigger.UE_IP_ADDRESS_RELEASE)
                ? pins.claim(Holder.gatewaySession(session.id()), session.ue().aliases())
                        .thenAccept(claim -> {})
                : Futures.done();
    }
}
