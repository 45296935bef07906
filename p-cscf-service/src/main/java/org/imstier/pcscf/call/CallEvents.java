package org.imstier.pcscf.call;

import static java.util.concurrent.CompletableFuture.failedFuture;

import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.PublicIdentity;
import org.imstier.common.id.SessionId;
import org.imstier.diameter.af.BearerReport;
import org.imstier.diameter.base.Avps;
import org.imstier.diameter.base.DiameterException;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.base.Result;
import org.imstier.diameter.node.RequestHandler;
import org.imstier.pcscf.hop.UeFlow;
import org.imstier.pcscf.registration.RegistrationListener;
import org.imstier.service.link.MasterLink;

/** Events for calls from outside SIP: the policy server's requests, and changes to a UE's registration. */
public record CallEvents(Calls calls, MasterLink link, Clock clock) implements RequestHandler, RegistrationListener {
    /** Time for the core to move a call to its circuit and to release this leg itself (TS 24.237 12.3). */
    private static final Duration HANDOVER_TIME = Duration.ofSeconds(8);

    private static final PlannedRelease BEARER_LOST =
            new PlannedRelease(PlannedRelease.Cause.BEARER_LOST, "the bearer was lost");

    /** Stores the release that an ASR or RAR calls for, and answers. The call's timer sends BYEs and the STR. */
    @Override
    public CompletableFuture<DiameterMessage> handle(DiameterMessage request, DiameterIdentity peer) {
        Predicate<Call> isLost = switch (request.command()) {
            case GQ_ABORT_SESSION, RX_ABORT_SESSION -> call -> true;
            case GQ_RE_AUTH, RX_RE_AUTH -> losesAllMedia(BearerReport.read(request));
            default -> throw request.command().notHandledHere();
        };
        SessionId session = request.sessionId();
        boolean handover = BearerReport.isHandover(request);
        PlannedRelease ending = handover
                ? new PlannedRelease(PlannedRelease.Cause.HANDED_OVER, "the call was handed over to circuits")
                : BEARER_LOST;
        Duration delay = handover ? HANDOVER_TIME : Duration.ZERO;
        return calls.keysOf(session)
                .thenCompose(keys -> keys.isEmpty()
                        ? failedFuture(DiameterException.unknownSession(session))
                        : change(
                                keys,
                                isLost.and(call -> call.session().equals(session)),
                                call -> call.endingAt(clock.instant().plus(delay), ending)))
                .thenApply(stored -> request.answer(link.origin(), Result.SUCCESS, Avps.NONE));
    }

    @Override
    public CompletableFuture<Void> onEnded(UeFlow flow, List<PublicIdentity> identities, String reason) {
        PlannedRelease ending = new PlannedRelease(PlannedRelease.Cause.DEREGISTERED, reason);
        return change(
                flow,
                call -> identities.contains(call.identity()) && call.emergency() == null,
                call -> call.endingAt(clock.instant(), ending));
    }

    /** Releases the flow's calls. Each also gets an ASR of its own, and ends alike whichever comes first. */
    @Override
    public CompletableFuture<Void> onAddressLost(UeFlow flow) {
        return change(
                flow,
                call -> call.address().equals(flow.address()),
                call -> call.endingAt(clock.instant(), BEARER_LOST));
    }

    @Override
    public CompletableFuture<Void> onMoved(UeFlow from, UeFlow to, List<PublicIdentity> identities) {
        return change(
                from,
                call -> identities.contains(call.identity()),
                call -> call.mapDialogState(dialog -> dialog.movedTo(to)));
    }

    /** A call that keeps some of its media goes on. It is for the UE to drop the rest (TS 24.229 6.1.1). */
    private static Predicate<Call> losesAllMedia(BearerReport report) {
        return call -> report.lost()
                && call.authorization().service().mediaFlows().stream().allMatch(report::loses);
    }

    private CompletableFuture<Void> change(UeFlow flow, Predicate<Call> concerned, UnaryOperator<Call> event) {
        return calls.keysOf(flow).thenCompose(keys -> change(keys, concerned, event));
    }

    private CompletableFuture<Void> change(List<CallKey> keys, Predicate<Call> concerned, UnaryOperator<Call> event) {
        return Futures.all(keys.stream()
                        .map(key -> calls.updateStored(key, call -> concerned.test(call) ? event.apply(call) : call))
                        .toList())
                .thenAccept(changed -> {});
    }
}
