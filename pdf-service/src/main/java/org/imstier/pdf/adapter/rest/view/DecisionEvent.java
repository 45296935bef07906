package org.imstier.pdf.adapter.rest.view;

import org.imstier.pdf.domain.BearerIdentifier;
import org.imstier.pdf.domain.session.BearerContext;
import org.imstier.pdf.domain.session.GatewaySession;
import org.imstier.service.api.RestSessions;
import tools.jackson.databind.json.JsonMapper;

/** An event of a gateway's stream. */
public record DecisionEvent(String session, ContextView context) {
    public static DecisionEvent of(GatewaySession session, BearerIdentifier bearer) {
        return new DecisionEvent(
                RestSessions.nameOf(session.id()),
                ContextView.of(session, session.context(bearer).orElseThrow()));
    }

    public String type() {
        return context.state() == BearerContext.State.REVOKED ? "revocation" : "decision";
    }

    public String toJson() {
        return JsonMapper.shared().writeValueAsString(this);
    }
}
