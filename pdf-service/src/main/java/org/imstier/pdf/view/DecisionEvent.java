package org.imstier.pdf.view;

import org.imstier.diameter.gx.BearerId;
import org.imstier.pdf.subscriber.Context;
import org.imstier.pdf.subscriber.GatewaySession;
import org.imstier.service.api.RestSessions;
import tools.jackson.databind.json.JsonMapper;

/** An event of a gateway's stream. */
public record DecisionEvent(String session, ContextView context) {
    public static DecisionEvent of(GatewaySession session, BearerId bearer) {
        return new DecisionEvent(
                RestSessions.nameOf(session.id()),
                ContextView.of(session, session.context(bearer).orElseThrow()));
    }

    public String type() {
        return context.state() == Context.State.REVOKED ? "revocation" : "decision";
    }

    public String toJson() {
        return JsonMapper.shared().writeValueAsString(this);
    }
}
