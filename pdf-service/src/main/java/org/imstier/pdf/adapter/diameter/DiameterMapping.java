package org.imstier.pdf.adapter.diameter;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.imstier.common.concurrent.Futures;
import org.imstier.diameter.base.Avps;
import org.imstier.diameter.base.DiameterException;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.base.Origin;
import org.imstier.diameter.base.Result;
import org.imstier.diameter.common.AccessType;
import org.imstier.diameter.common.UeIdentification;
import org.imstier.diameter.gx.BindingRejections;
import org.imstier.diameter.node.NotSentException;
import org.imstier.pdf.domain.AccessNetwork;
import org.imstier.pdf.domain.PeerName;
import org.imstier.pdf.domain.RefusalException;
import org.imstier.pdf.domain.UeNames;
import org.imstier.pdf.domain.procedure.PeerAnswer;
import org.imstier.pdf.domain.procedure.PeerAnswer.Status;
import org.imstier.pdf.domain.rules.RuleStatusReport;
import org.imstier.policy.binding.BindingRejectedException;
import org.imstier.policy.operator.NotAuthorizedException;

/** Translates what Gx and Rx have in common between Diameter's types and the domain's. */
public final class DiameterMapping {
    /** 3002, 3004 and 5454 may come from an agent, and so do not count as the peer's answer. */
    private static final Map<Result, Status> STATUSES = Map.of(
            Result.UNABLE_TO_DELIVER, Status.UNDELIVERED,
            Result.TOO_BUSY, Status.UNANSWERED,
            Result.TIMED_OUT_REQUEST, Status.UNANSWERED,
            Result.UNKNOWN_SESSION_ID, Status.UNKNOWN_SESSION,
            Result.PCC_RULE_EVENT, Status.NO_BEARER);

    private DiameterMapping() {}

    public static PeerName peerOf(DiameterMessage request) {
        Origin origin = request.origin();
        return new PeerName(origin.host(), origin.realm());
    }

    public static Origin originOf(PeerName peer) {
        return new Origin(peer.host(), peer.realm());
    }

    public static UeNames namesOf(UeIdentification ue) {
        return new UeNames(ue.addresses(), ue.imsi(), ue.msisdn(), ue.identity());
    }

    public static AccessType accessTypeOf(AccessNetwork network) {
        return new AccessType(network.ipCanType(), network.ratType());
    }

    /**
     * A refusal of the domain's as the {@link DiameterException} that has its result code. Any other failure stays as
     * it is.
     */
    public static Throwable withResultCode(Throwable failure) {
        Throwable cause = Futures.cause(failure);
        if (cause instanceof RefusalException refusal) {
            return new DiameterException(resultOf(refusal.reason()), requireNonNullElse(refusal.getMessage(), ""));
        }
        if (cause instanceof NotAuthorizedException) {
            return new DiameterException(Result.REQUESTED_SERVICE_NOT_AUTHORIZED, Futures.describe(cause));
        }
        return cause instanceof BindingRejectedException rejection ? BindingRejections.toRefusal(rejection) : cause;
    }

    /** What became of a request that was sent, given how its AVPs report on rules. */
    public static CompletableFuture<PeerAnswer> answerTo(
            CompletableFuture<Avps> request, Function<Avps, List<RuleStatusReport>> reports) {
        return request.handle((avps, failure) -> {
            if (failure == null) {
                return new PeerAnswer(Status.ACCEPTED, reports.apply(avps), Result.SUCCESS.toString(), "");
            }
            Throwable cause = Futures.cause(failure);
            if (cause instanceof DiameterException refusal) {
                return new PeerAnswer(
                        statusOf(refusal.result()),
                        reports.apply(refusal.details()),
                        refusal.result().toString(),
                        Futures.describe(cause));
            }
            return PeerAnswer.of(
                    cause instanceof NotSentException ? Status.UNDELIVERED : Status.UNANSWERED,
                    Futures.describe(cause));
        });
    }

    private static Result resultOf(RefusalException.Reason reason) {
        return switch (reason) {
            case UNKNOWN_SESSION -> Result.UNKNOWN_SESSION_ID;
            case REJECTED -> Result.AUTHORIZATION_REJECTED;
            case NO_GATEWAY_SESSION -> Result.IP_CAN_SESSION_NOT_AVAILABLE;
            case INVALID_SERVICE_INFORMATION -> Result.INVALID_SERVICE_INFORMATION;
            case BEARER_NOT_AUTHORIZED -> Result.BEARER_NOT_AUTHORIZED;
            case PINNED_ELSEWHERE -> Result.UNABLE_TO_DELIVER;
            case BUSY -> Result.TOO_BUSY;
        };
    }

    private static Status statusOf(Result result) {
        return STATUSES.getOrDefault(result, result.isPermanentFailure() ? Status.REFUSED : Status.TRY_LATER);
    }
}
