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
import org.imstier.service.routing.SessionPins;
import org.springframework.stereotype.Component;

/** Answers a gateway's Credit-Control-Requests. */
@Component
public record GxServer(GatewaySessions sessions, GroupContexts groups, SessionPins pins) {
    /** @return the AVPs of a successful answer */
    public CompletableFuture<Avps> creditControl(DiameterMessage message) {
        return GroupRequest.read(message).map(group -> ofGroup(message, group)).orElseGet(() -> ofUe(message));
    }

    private CompletableFuture<Avps> ofUe(DiameterMessage message) {
        CreditControlRequest ccr = CreditControlRequest.read(message);
        CompletableFuture<IpCanProcedures.Outcome> outcome = switch (ccr.type()) {
            case INITIAL ->
                sessions.establish(
                        GxMapping.establishmentOf(
                                ccr, DiameterMapping.peerOf(message), GatewayProfileAvp.read(message)),
                        pins.ofGateway(
                                ccr.session(),
                                ccr.ue(),
                                UeIdentification.scopeOf(message.avps()),
                                message.origin().host()));
            case UPDATE -> sessions.modify(GxMapping.modificationOf(ccr));
            case TERMINATION -> sessions.terminate(GxMapping.terminationOf(ccr));
        };
        return outcome.thenApply(
                done -> GxMapping.answerTo(ccr, done.response()).toAvps());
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
