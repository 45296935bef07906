package org.imstier.pdf.application;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.imstier.common.concurrent.Futures;
import org.imstier.pdf.application.port.Pins;
import org.imstier.pdf.application.port.PolicyTrace;
import org.imstier.pdf.application.port.Transition;
import org.imstier.pdf.domain.RefusalException;
import org.imstier.pdf.domain.UeNames;
import org.imstier.pdf.domain.binding.TokenAuthority;
import org.imstier.pdf.domain.procedure.GatewayRequest;
import org.imstier.pdf.domain.procedure.GatewayRequest.Establishment;
import org.imstier.pdf.domain.procedure.GatewayRequest.Modification;
import org.imstier.pdf.domain.procedure.GatewayRequest.Termination;
import org.imstier.pdf.domain.procedure.GatewayResponse;
import org.imstier.pdf.domain.procedure.IpCanProcedures;
import org.imstier.pdf.domain.procedure.IpCanProcedures.Outcome;
import org.imstier.pdf.domain.procedure.OperatorRuleChanges;
import org.imstier.pdf.domain.session.GatewaySession;
import org.imstier.pdf.domain.session.Subscriber;
import org.imstier.policy.operator.OperatorPolicy;
import org.imstier.policy.operator.OperatorRule;
import org.imstier.policy.operator.RuleName;
import org.imstier.store.pin.Fence;
import org.imstier.store.pin.Holder;
import org.imstier.store.pin.Pin;
import org.imstier.store.pin.PinDirectory;
import org.imstier.store.pin.PinRequest;
import org.jspecify.annotations.Nullable;

/** Opens, changes and ends the sessions of every kind of gateway. Each method completes when its outcome is stored. */
public record GatewaySessions(
        Subscribers subscribers,
        Pins pins,
        Supplier<OperatorPolicy> policy,
        TokenAuthority tokens,
        PolicyTrace trace,
        Clock clock) {

    /** @param claim the claim by which the session holds its pin */
    public CompletableFuture<Outcome> establish(Establishment request, PinRequest claim) {
        return pins.claim(claim.ifHeld()).thenCompose(found -> {
            PinDirectory.Claim held = found.orElseThrow(() -> RefusalException.unknownSession(request.session()));
            return held.isReused()
                    ? supersede(held.pin(), request, claim)
                    : serve(
                            request,
                            subscriber -> procedures().establish(subscriber, request, 0),
                            event -> subscribers.update(held.pin(), event));
        });
    }

    /** Opens a session that its master knows to be new. */
    public CompletableFuture<Outcome> establish(Establishment request, Fence fence) {
        return serve(
                request,
                subscriber -> procedures().establish(subscriber, request, 0),
                event -> subscribers.update(Holder.gatewaySession(request.session()), fence, List.of(), event));
    }

    public CompletableFuture<Outcome> modify(Modification request, @Nullable Fence fence) {
        Holder holder = Holder.gatewaySession(request.session());
        return serve(
                        request,
                        subscriber -> procedures().modify(subscriber, request),
                        event -> subscribers.update(holder, fence, List.of(), event))
                .thenCompose(outcome -> {
                    if (request.allocated().isEmpty() && request.released().isEmpty()) {
                        return completedFuture(outcome);
                    }
                    // An address that the session has gained must lead to its pin, and one that it has lost no longer.
                    UeNames ue = outcome.subscriber()
                            .requireGatewaySession(request.session())
                            .ue();
                    return pins.claim(PinRequest.of(holder, ue.aliases())).thenApply(claimed -> outcome);
                });
    }

    public CompletableFuture<Outcome> terminate(Termination request, @Nullable Fence fence) {
        return serve(
                request,
                subscriber -> procedures().terminate(subscriber, request),
                event -> subscribers.update(Holder.gatewaySession(request.session()), fence, List.of(), event));
    }

    /** Puts an operator's rule into the chosen sessions of a UE. It is stored, and then sent like a call's. */
    public CompletableFuture<Transition> putRule(Pin pin, Predicate<GatewaySession> chosen, OperatorRule rule) {
        return subscribers.update(pin, subscriber -> OperatorRuleChanges.put(subscriber, chosen, rule));
    }

    public CompletableFuture<Transition> deleteRule(Pin pin, Predicate<GatewaySession> chosen, RuleName name) {
        return subscribers.update(pin, subscriber -> OperatorRuleChanges.remove(subscriber, chosen, name));
    }

    /**
     * A gateway has given the id of a session to another UE's. The id has led to the former's pin, and the new pin may
     * be at another PDF.
     */
    private CompletableFuture<Outcome> supersede(Pin former, Establishment request, PinRequest claim) {
        return subscribers
                .update(former, subscriber -> procedures().supersede(subscriber, request))
                .thenCompose(ended -> {
                    long version = ended.before()
                            .gatewaySession(request.session())
                            .map(GatewaySession::version)
                            .orElse(0L);
                    return pins.claimAnew(claim)
                            .thenCompose(pin -> Futures.undoingOnFailure(
                                    serve(
                                            request,
                                            subscriber -> procedures().establish(subscriber, request, version),
                                            event -> subscribers.updateAnywhere(pin.subscriber(), event)),
                                    failure -> pins.release(claim.holder())));
                });
    }

    private CompletableFuture<Outcome> serve(
            GatewayRequest request,
            Function<Subscriber, Outcome> procedure,
            Function<UnaryOperator<Subscriber>, CompletableFuture<Transition>> update) {
        Instant received = clock.instant();
        AtomicReference<GatewayResponse> response = new AtomicReference<>();
        return update.apply(subscriber -> {
                    Outcome outcome = procedure.apply(subscriber);
                    response.set(outcome.response());
                    return outcome.subscriber();
                })
                .thenCompose(stored -> {
                    Outcome outcome = new Outcome(stored.after(), requireNonNull(response.get()));
                    Optional<GatewaySession> open = stored.after().gatewaySession(request.session());
                    trace.served(
                            received,
                            request,
                            open.orElseGet(() -> stored.before().requireGatewaySession(request.session())),
                            outcome.response());
                    return open.map(session -> releaseReplaced(stored, session))
                            .orElse(Futures.done())
                            .thenApply(released -> outcome);
                });
    }

    /** Releases the pin for the gateway sessions that {@code successor} has ended. */
    private CompletableFuture<Void> releaseReplaced(Transition stored, GatewaySession successor) {
        List<GatewaySession> replaced = stored.before().gatewaySessions().stream()
                .filter(former -> stored.after().gatewaySession(former.id()).isEmpty())
                .toList();
        return Futures.inSequence(replaced, former -> {
            trace.note(
                    former.ue().aliases(),
                    "gateway session " + former.id() + " has ended",
                    "the UE has attached anew with " + successor.addresses()
                            + ", and its gateway sends no CCR-Termination then");
            return pins.release(Holder.gatewaySession(former.id()));
        });
    }

    private IpCanProcedures procedures() {
        return new IpCanProcedures(policy.get(), tokens, clock.instant());
    }
}
