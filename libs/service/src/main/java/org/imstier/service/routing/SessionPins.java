package org.imstier.service.routing;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Predicate;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.UnavailableException;
import org.imstier.common.id.AddressScope;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.SessionId;
import org.imstier.diameter.base.DiameterException;
import org.imstier.diameter.base.Result;
import org.imstier.diameter.common.UeIdentification;
import org.imstier.store.pin.AddressOrigin;
import org.imstier.store.pin.Attachment;
import org.imstier.store.pin.Holder;
import org.imstier.store.pin.Pin;
import org.imstier.store.pin.PinDirectory;
import org.imstier.store.pin.PinRequest;
import org.jspecify.annotations.Nullable;

/** Finds the pin of a session's UE, and keeps the session among its holders for as long as a PDF has it. */
public record SessionPins(PinDirectory pins, BindingSettings settings) {
    /** How long a reserved pin lasts: long enough for a redirected client to connect to its PDF. */
    private static final Duration RESERVATION = Duration.ofSeconds(10);

    public PinRequest ofGateway(SessionId session, UeIdentification ue, AddressScope scope, DiameterIdentity gateway) {
        return new PinRequest(
                Holder.gatewaySession(session),
                ue.aliases(),
                null,
                new AddressOrigin(settings.complete(scope, gateway), gateway),
                null);
    }

    /** The claim of an AF session that must be bound by address. It fails with 5065, which says what was looked up. */
    public CompletableFuture<PinRequest> ofBoundAf(
            SessionId session, UeIdentification ue, AddressScope scope, DiameterIdentity af) {
        Holder holder = Holder.afSession(session);
        BindingKey key = new BindingKey(ue, settings.complete(scope, af));
        return pins.find(holder)
                .thenCombine(
                        pins.attachments(key.addresses()),
                        (known, found) ->
                                known.isPresent() ? PinRequest.of(holder, List.of()) : beside(holder, key, found));
    }

    /** The claim of an AF session that has a token, and so can come before any gateway session. */
    public CompletableFuture<PinRequest> ofAf(
            SessionId session, UeIdentification ue, AddressScope scope, @Nullable DiameterIdentity af) {
        Holder holder = Holder.afSession(session);
        BindingKey key = new BindingKey(ue, settings.complete(scope, af));
        PinRequest byName = PinRequest.of(holder, ue.aliases());
        if (key.isPlain()) {
            return completedFuture(byName);
        }
        return pins.attachments(key.addresses())
                .thenApply(found -> found.isEmpty() ? byName : beside(holder, key, found));
    }

    /** The pin that {@link #open} will find, at whichever node it is called. */
    public CompletableFuture<Pin> reserve(PinRequest request) {
        return pins.reserve(request, RESERVATION).thenApply(pin -> pin.orElseThrow(() -> justEnded(request)));
    }

    /**
     * Claims the pin and serves a session's first request. A request that is refused, or is never sent, leaves no
     * claim. One that times out keeps it, because the PDF may have opened the session and its termination must find
     * that PDF.
     */
    public <T> CompletableFuture<T> open(
            PinRequest request, Function<Pin, CompletableFuture<T>> work, Predicate<T> isAccepted) {
        return openWithClaim(request, claim -> work.apply(claim.pin()), isAccepted);
    }

    <T> CompletableFuture<T> openWithClaim(
            PinRequest request, Function<PinDirectory.Claim, CompletableFuture<T>> work, Predicate<T> isAccepted) {
        Holder holder = request.holder();
        return pins.claim(request).thenCompose(claimed -> {
            PinDirectory.Claim claim = claimed.orElseThrow(() -> justEnded(request));
            CompletableFuture<T> outcome = Futures.attempt(() -> work.apply(claim));
            if (!claim.isNewHolder()) {
                return outcome;
            }
            return Futures.undoingOnFailure(
                            outcome,
                            failure -> failure instanceof UnavailableException ? Futures.done() : pins.release(holder))
                    .thenCompose(given -> isAccepted.test(given)
                            ? completedFuture(given)
                            : pins.release(holder).thenApply(released -> given));
        });
    }

    /** Fails with 5002 for a session that holds no pin. */
    public CompletableFuture<Pin> require(Holder holder) {
        return pins.find(holder)
                .thenApply(pin -> pin.orElseThrow(() -> DiameterException.unknownSession(new SessionId(holder.id()))));
    }

    private PinRequest beside(Holder holder, BindingKey key, List<Attachment> found) {
        return key.claimOf(holder, key.choose(found, settings.preferredApn()).session());
    }

    private static DiameterException justEnded(PinRequest request) {
        return new DiameterException(
                Result.IP_CAN_SESSION_NOT_AVAILABLE, "the gateway session of " + request.aliases() + " has just ended");
    }
}
