package org.imstier.pcscf.call;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.concurrent.Futures;
import org.imstier.diameter.base.DiameterException;
import org.imstier.diameter.base.Result;
import org.imstier.pcscf.trace.SipTrace;
import org.imstier.policy.media.ServiceInformation;
import org.imstier.policy.sdp.Exchange;
import org.imstier.service.link.MasterLink;
import org.imstier.sip.message.SipRefusal;
import org.imstier.sip.message.Status;
import org.jspecify.annotations.Nullable;

/**
 * Decides what the policy server must be told of a call, and what its answer, or the lack of one, means for the call.
 */
public record Authorizer(CallPolicy policy, PolicyClient client, SipTrace trace, Clock clock) {
    private static final Duration RETRY_PAUSE = Duration.ofSeconds(1);
    /** Long enough for a 2xx and its ACK to pass before the BYE (RFC 3261 15). */
    static final Duration ACK_PAUSE = Duration.ofSeconds(1);

    /** @param refusal why policy refused the call's media, if it did */
    record Outcome(Call call, @Nullable String refusal) {}

    /** A new call as it will be once the server has taken its offer, apart from the token and the server's name. */
    Call offering(Call call) {
        List<ServiceInformation> services = call.services(policy);
        ServiceInformation offer = services.isEmpty() ? ServiceInformation.NONE : services.get(0);
        return call.with(new Authorization(offer, null, null, Authorization.Standing.FINAL, null));
    }

    /**
     * Opens the session of a call that {@link #offering} gave. If the call cannot go on, it fails with a
     * {@link SipRefusal} and leaves no session.
     */
    CompletableFuture<Call> open(Call call, InitialRequest invitation) {
        return client.open(call, call.authorization().service(), invitation)
                .thenApply(call::with)
                .exceptionally(failure -> {
                    if (PolicyClient.isRefusal(failure) && call.emergency() == null) {
                        // Other media would not help a UE that may not make the call at all.
                        boolean forbidden = ((DiameterException) Futures.cause(failure))
                                .result()
                                .equals(Result.AUTHORIZATION_REJECTED);
                        throw forbidden
                                ? new SipRefusal(Status.FORBIDDEN, Futures.describe(failure))
                                : new SipRefusal(Status.NOT_ACCEPTABLE_HERE, refusal(failure));
                    }
                    if (MasterLink.mayHaveTakenEffect(failure)) {
                        abandon(call);
                    }
                    String reason = PolicyClient.isRefusal(failure)
                            ? refusal(failure)
                            : "policy is unavailable: " + Futures.describe(failure);
                    // An emergency call without a bearer of its own is better than none.
                    if (policy.withoutPolicy() == CallPolicy.WithoutPolicy.REFUSE && call.emergency() == null) {
                        throw SipRefusal.unavailable(reason);
                    }
                    note(call, "goes on without QoS", reason);
                    return call.with(Authorization.WAIVED);
                });
    }

    /** Ends a session without making anyone wait for it: the caller has waited out one time limit already. */
    void abandon(Call call) {
        Futures.detach(
                client.terminate(call), lost -> note(call, "may have left its session open", Futures.describe(lost)));
    }

    /** Asks whether an offer that needs more than the call has would be accepted. Without an answer, it passes. */
    CompletableFuture<Outcome> checkOffer(Call call, Exchange offer) {
        Authorization known = call.authorization();
        ServiceInformation grown = call.grownBy(offer, policy);
        if (!known.hasSession() || call.isForked() || grown.equals(known.service())) {
            return completedFuture(new Outcome(call, null));
        }
        return client.checkOffer(call, grown)
                .handle((judged, failure) -> failure != null && PolicyClient.isRefusal(failure)
                        ? new Outcome(call, refusal(failure))
                        : new Outcome(
                                call.with(
                                        known.inDoubtOver(grown, Authorization.Standing.PRELIMINARY, known.retryAt())),
                                null));
    }

    /**
     * Tells the server if the call's media has changed. If it cannot be reached, the call goes on with the
     * authorization that it had, and it is told as soon as it can be.
     *
     * @param established whether the call had media before the change, to go on with if that is refused
     */
    CompletableFuture<Outcome> synchronize(Call call, boolean established) {
        CompletableFuture<Outcome> told = completedFuture(new Outcome(call, null));
        for (ServiceInformation service : pendingUpdates(call)) {
            told = told.thenCompose(sofar -> hasJustFailed(sofar.call(), call)
                    ? completedFuture(sofar)
                    : sendUpdate(sofar.call(), service, established));
        }
        return told;
    }

    private static boolean hasJustFailed(Call now, Call before) {
        Instant retryAt = now.authorization().retryAt();
        return retryAt != null && !retryAt.equals(before.authorization().retryAt());
    }

    private List<ServiceInformation> pendingUpdates(Call call) {
        Authorization known = call.authorization();
        if (!known.hasSession()) {
            return List.of();
        }
        List<ServiceInformation> services = call.services(policy);
        if (services.isEmpty()) {
            return known.retryAt() == null ? List.of() : List.of(known.service());
        }
        if (known.retryAt() != null) {
            return services; // Which of the forks it has heard of is not known.
        }
        ServiceInformation latest = services.get(services.size() - 1);
        boolean settled = call.isForked() || known.standing() == Authorization.Standing.FINAL;
        return settled && latest.superseding(known.service()).equals(known.service()) ? List.of() : List.of(latest);
    }

    private CompletableFuture<Outcome> sendUpdate(Call call, ServiceInformation media, boolean established) {
        Authorization known = call.authorization();
        ServiceInformation service = media.superseding(known.service());
        return client.update(call, service, call.isForked()).handle((given, failure) -> {
            if (failure == null) {

                return new Outcome(call.with(given), null);
            }
            if (PolicyClient.isRefusal(failure)) {
                return refused(call.with(known.withoutRetry()), refusal(failure), established);
            }
            if (known.retryAt() == null) {
                note(call, "keeps its old authorization for now", Futures.describe(failure));
            }
            return new Outcome(
                    call.with(known.inDoubtOver(
                            service, known.standing(), clock.instant().plus(RETRY_PAUSE))),
                    null);
        });
    }

    /** An answer cannot be refused in SIP. A call that is left with no media at all is ended (TS 24.229 5.2.8.1.2). */
    private Outcome refused(Call call, String reason, boolean established) {
        if (established || call.isForked() || call.emergency() != null) {
            note(call, "keeps its old authorization", reason);
            return new Outcome(call, reason);
        }
        Instant when = clock.instant().plus(call.state() == Call.State.EARLY ? Duration.ZERO : ACK_PAUSE);
        return new Outcome(call.endingAt(when, new PlannedRelease(PlannedRelease.Cause.REFUSED, reason)), reason);
    }

    private void note(Call call, String what, String reason) {
        trace.note(
                call.address(), List.of(call.identity()), "the call of session " + call.session() + " " + what, reason);
    }

    private static String refusal(Throwable failure) {
        return "policy refused the media with " + ((DiameterException) Futures.cause(failure)).result() + ": "
                + Futures.describe(failure);
    }
}
