package org.imstier.pdf.adapter.rest.view;

import java.util.List;
import org.imstier.common.id.Apn;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.UeAddress;
import org.imstier.pdf.domain.session.GatewaySession;
import org.imstier.service.api.RestSessions;
import org.jspecify.annotations.Nullable;

/** A gateway's session, for that gateway. */
public record GatewaySessionView(
        String id,
        DiameterIdentity pdf,
        List<UeAddress> addresses,
        @Nullable Apn apn,
        List<ContextView> contexts) {
    public static GatewaySessionView of(GatewaySession session, DiameterIdentity pdf) {
        return new GatewaySessionView(
                RestSessions.nameOf(session.id()), pdf, session.addresses(), session.apn(), ContextView.allOf(session));
    }
}
