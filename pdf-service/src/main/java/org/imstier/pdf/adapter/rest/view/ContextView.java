package org.imstier.pdf.adapter.rest.view;

import java.util.List;
import org.imstier.common.id.Apn;
import org.imstier.common.id.Nsapi;
import org.imstier.common.id.UeAddress;
import org.imstier.pdf.domain.session.BearerContext;
import org.imstier.pdf.domain.session.GatewaySession;
import org.imstier.pdf.domain.session.GroupContext;
import org.imstier.policy.decision.Arp;
import org.imstier.policy.decision.AuthorizedQos;
import org.imstier.policy.decision.Decision;
import org.imstier.policy.decision.Qci;
import org.jspecify.annotations.Nullable;

/** A context and its one decision. */
public record ContextView(
        @Nullable Nsapi nsapi,
        @Nullable UeAddress address,
        @Nullable Apn apn,
        BearerContext.State state,
        boolean networkRequested,
        long uplinkBps,
        long downlinkBps,
        Qci qci,
        @Nullable Arp arp,
        long decisionVersion,
        List<FlowView> flows) {
    public static ContextView of(GatewaySession session, BearerContext context) {
        return of(
                context.nsapi(),
                session.address(),
                session.apn(),
                context.state(),
                context.binding().isNetwork(),
                context.decision());
    }

    static ContextView of(GroupContext group) {
        return of(
                null,
                null,
                group.apn(),
                group.decision().rules().isEmpty() ? BearerContext.State.VACATED : BearerContext.State.AUTHORIZED,
                false,
                group.decision());
    }

    private static ContextView of(
            @Nullable Nsapi nsapi,
            @Nullable UeAddress address,
            @Nullable Apn apn,
            BearerContext.State state,
            boolean networkRequested,
            Decision decision) {
        AuthorizedQos qos = decision.qos();
        return new ContextView(
                nsapi,
                address,
                apn,
                state,
                networkRequested,
                qos.rate().uplink(),
                qos.rate().downlink(),
                qos.qci(),
                qos.arp(),
                decision.version(),
                decision.rules().stream().map(FlowView::of).toList());
    }

    static List<ContextView> allOf(GatewaySession session) {
        return session.contexts().stream().map(context -> of(session, context)).toList();
    }
}
