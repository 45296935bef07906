package org.imstier.pdf.adapter.gx;

import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.id.SessionId;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.base.Origin;
import org.imstier.diameter.base.TimeLimit;
import org.imstier.diameter.gx.RuleChange;
import org.imstier.diameter.gx.RuleReport;
import org.imstier.pdf.adapter.diameter.DiameterMapping;
import org.imstier.pdf.application.port.GatewayNotifier;
import org.imstier.pdf.domain.PeerName;
import org.imstier.pdf.domain.procedure.PeerAnswer;
import org.imstier.pdf.domain.session.GatewayUpdate;
import org.imstier.service.link.MasterLink;
import org.springframework.stereotype.Component;

/** Sends Re-Auth-Requests to Gx gateways (TS 29.212 4.5.2). */
@Component
public record GxNotifier(MasterLink link) implements GatewayNotifier {
    @Override
    public CompletableFuture<PeerAnswer> send(GatewayUpdate update, Instant decidedAt, Duration timeout) {
        SessionId id = update.session().id();
        Origin gateway = DiameterMapping.originOf(update.session().gateway());
        // A decision has a version, by which the gateway knows a late one. Rules have only the time limit.
        return send(
                update instanceof GatewayUpdate.Rules rules
                        ? new TimeLimit(decidedAt, timeout)
                                .addTo(GxMapping.changeOf(rules.change()).toReAuthRequest(id, link.origin(), gateway))
                        : GxMapping.decisionOf(((GatewayUpdate.WholeDecision) update).decision())
                                .toReAuthRequest(id, link.origin(), gateway));
    }

    @Override
    public CompletableFuture<PeerAnswer> probe(SessionId session, PeerName gateway) {
        return send(RuleChange.NONE.toReAuthRequest(session, link.origin(), DiameterMapping.originOf(gateway)));
    }

    private CompletableFuture<PeerAnswer> send(DiameterMessage rar) {
        return DiameterMapping.answerTo(link.send(rar), avps -> GxMapping.reportsOf(RuleReport.readFromAnswer(avps)));
    }
}
