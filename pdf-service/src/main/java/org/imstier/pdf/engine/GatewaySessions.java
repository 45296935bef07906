package org.imstier.pdf.engine;

import static java.util.Objects.requireNonNull;

import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.data.Lists;
import org.imstier.diameter.base.DiameterException;
import org.imstier.diameter.gx.CreditControlAnswer;
import org.imstier.diameter.gx.CreditControlRequest;
import org.imstier.diameter.gx.EventTrigger;
import org.imstier.pdf.subscriber.CreditControl;
import org.imstier.pdf.subscriber.GatewaySession;
import org.imstier.pdf.subscriber.Subscriber;
import org.imstier.pdf.tokens.Tokens;
import org.imstier.policy.operator.OperatorPolicy;
import org.imstier.store.pin.Holder;
import org.imstier.store.pin.Pin;
import org.imstier.store.pin.PinDirectory;
import org.imstier.store.pin.PinRequest;
import org.imstier.store.trace.TraceEvent;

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

    /** @param claim the one by which the session holds its pin */
    public CompletableFuture<CreditControl.Outcome> open(
            CreditControlRequest request, CreditControl.Sender sender, PinRequest claim) {
        return pins.claim(claim.ifHeld()).thenCompose(found -> {
            PinDirectory.Claim held = found.orElseThrow(() -> DiameterException.unknownSession(request.session()));
            return held.isReused()
                    ? supersede(held.pin(), request, sender, claim)
                    : apply(request, sender, 0, event -> subscribers.update(held.pin(), event));
        });
    }

    /** An update or a termination. */
    public CompletableFuture<CreditControl.Outcome> creditControl(
            CreditControlRequest request, CreditControl.Sender sender) {
        return apply(request, sender, 0, event -> subscribers.update(Holder.gatewaySession(request.session()), event));
    }

    /** The id has brought the request to the former session's pin, and the new session's may be at another PDF. */
    private CompletableFuture<CreditControl.Outcome> supersede(
            Pin former, CreditControlRequest request, CreditControl.Sender sender, PinRequest claim) {
        AtomicLong version = new AtomicLong();
        return subscribers
                .update(former, subscriber -> {
                    subscriber.gatewaySession(request.session()).ifPresent(ended -> version.set(ended.version()));
                    return new CreditControl(request, policy.get(), clock.instant()).superseding(subscriber, sender);
                })
                .thenCompose(ended -> pins.claimAnew(claim))
                .thenCompose(pin -> Futures.undoingOnFailure(
                        apply(request, sender, version.get(), event -> subscribers.updateAnywhere(pin, event)),
                        failure -> pins.release(claim.holder())));
    }

    private CompletableFuture<CreditControl.Outcome> apply(
            CreditControlRequest request,
            CreditControl.Sender sender,
            long firstVersion,
            Function<UnaryOperator<Subscriber>, CompletableFuture<Subscriber>> update) {
        Instant received = clock.instant();
        AtomicReference<CreditControlAnswer> answer = new AtomicReference<>();
        AtomicReference<Subscriber> before = new AtomicReference<>();
        return update.apply(subscriber -> {
                    before.set(subscriber);
                    CreditControl.Outcome outcome = new CreditControl(
                                    request, policy.get(), clock.instant(), firstVersion)
                            .applyTo(subscriber, sender, tokens::verify);
                    answer.set(outcome.answer());
                    return outcome.subscriber();
                })
                .thenCompose(written -> {
                    CreditControl.Outcome outcome = new CreditControl.Outcome(written, requireNonNull(answer.get()));
                    Optional<GatewaySession> open = written.gatewaySession(request.session());
                    open.or(() -> requireNonNull(before.get()).gatewaySession(request.session()))
                            .ifPresent(session ->
                                    trace.routine().creditControl(received, request, session, outcome.answer()));
                    return open.map(session -> afterwards(request, session)
                                    .thenCompose(
                                            done -> releaseReplaced(requireNonNull(before.get()), written, session)))
                            .orElse(Futures.done())
                            .thenApply(done -> outcome);
                });
    }

    /** A gateway session that this request has ended, other than its own, holds the pin no longer. */
    private CompletableFuture<Void> releaseReplaced(Subscriber before, Subscriber after, GatewaySession successor) {
        return Futures.inSequence(
                Lists.without(
                        before.gatewaySessions(),
                        former -> after.gatewaySession(former.id()).isPresent()),
                former -> {
                    trace.note(
                            former.ue(),
                            TraceEvent.Protocol.DIAMETER,
                            "gateway session " + former.id() + " has ended",
                            "the UE has attached anew with " + successor.addresses()
                                    + ", and its gateway sends no CCR-Termination then");
                    return pins.release(Holder.gatewaySession(former.id()));
                });
    }

    /** An address that the session has gained must lead to its pin, and one that it has lost no longer. */
    private CompletableFuture<Void> afterwards(CreditControlRequest request, GatewaySession session) {
        trace.noteFailures(
                session.ue(), session.gateway().host(), request.report().rules());
        if (request.type() == CreditControlRequest.Type.INITIAL) {
            trace.noteWithheldRules(session);
        }
        List<EventTrigger> triggers = request.report().triggers();
        return triggers.contains(EventTrigger.UE_IP_ADDRESS_ALLOCATE)
                        || triggers.contains(EventTrigger.UE_IP_ADDRESS_RELEASE)
                ? pins.claim(Holder.gatewaySession(session.id()), session.ue().aliases())
                        .thenAccept(claim -> {})
                : Futures.done();
    }
}
