package org.imstier.pdf.adapter.gx;

import java.util.concurrent.CompletableFuture;
import org.imstier.diameter.base.Avps;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.common.UeIdentification;
import org.imstier.diameter.gx.CreditControlRequest;
import org.imstier.diameter.gx.GatewayProfileAvp;
import org.imstier.diameter.gx.GroupRequest;
import org.imstier.pdf.adapter.diameter.DiameterMapping;
import org.imstier.pdf.application.GatewaySessions;
import org.imstier.pdf.application.GroupContexts;
import org.imstier.pdf.domain.procedure.IpCanProcedures;
import org.imstier.service.routing.FenceAvp;
import org.imstier.service.routing.SessionPins;
import org.imstier.store.pin.Fence;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Answers a gateway's Credit-Control-Requests. */
@Component
public record GxServer(GatewaySessions sessions, GroupContexts groups, SessionPins pins) {
    /** @return the AVPs of a successful answer */
    public CompletableFuture<Avps> creditControl(DiameterMessage message, @Nullable Fence fence) {
        return GroupRequest.read(message).map(group -> ofGroup(message, group)).orElseGet(() -> ofUe(message, fence));
    }

    private CompletableFuture<Avps> ofUe(DiameterMessage message, @Nullable Fence fence) {
        CreditControlRequest ccr = CreditControlRequest.read(message);
        CompletableFuture<IpCanProcedures.Outcome> outcome = switch (ccr.type()) {
            case INITIAL -> establish(message, ccr, fence);
            case UPDATE -> sessions.modify(GxMapping.modificationOf(ccr), fence);
            case TERMINATION -> sessions.terminate(GxMapping.terminationOf(ccr), fence);
        };
        return outcome.thenApply(
                done -> GxMapping.answerTo(ccr, done.response()).toAvps().with(FenceAvp.confirming(fence)));
    }

    private CompletableFuture<IpCanProcedures.Outcome> establish(
            DiameterMessage message, CreditControlRequest ccr, @Nullable Fence fence) {
        var request = GxMapping.establishmentOf(ccr, DiameterMapping.peerOf(message), GatewayProfileAvp.read(message));
        return fence != null
                ? sessions.establish(request, fence)
                : sessions.establish(
                        request,
                        pins.ofGateway(
                                ccr.session(),
                                ccr.ue(),
                                UeIdentification.scopeOf(message.avps()),
                                message.origin().host()));
    }

    private CompletableFuture<Avps> ofGroup(DiameterMessage message, GroupRequest group) {
        if (CreditControlRequest.typeOf(message) == CreditControlRequest.Type.TERMINATION) {
            return groups.close(group.session()).thenApply(closed -> Avps.NONE);
        }
        return groups.decide(new GroupContexts.Joined(
                        group.session(),
                        DiameterMapping.peerOf(message),
                        group.apn(),
                        group.group(),
                        group.alias(),
                        group.members()))
                .thenApply(decision -> GxMapping.decisionOf(decision).toAvps());
    }
}
