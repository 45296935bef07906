package org.imstier.pdf.view;

import java.util.List;
import org.imstier.common.id.Apn;
import org.imstier.common.id.Nsapi;
import org.imstier.common.id.UeAddress;
import org.imstier.pdf.subscriber.Context;
import org.imstier.pdf.subscriber.GatewaySession;
import org.imstier.pdf.subscriber.GroupContext;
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
        Context.State state,
        boolean networkRequested,
        long uplinkBps,
        long downlinkBps,
        Qci qci,
        @Nullable Arp arp,
        long decisionVersion,
        List<FlowView> flows) {
    public static ContextView of(GatewaySession session, Context context) {
        return of(
                context.nsapi(),
                session.address(),
                session.apn(),
                context.state(),
                context.basis().isNetwork(),
                context.decision());
    }

    static ContextView of(GroupContext group) {
        return of(
                null,
                null,
                group.apn(),
                group.decision().rules().isEmpty() ? Context.State.VACATED : Context.State.AUTHORIZED,
                false,
                group.decision());
    }

    private static ContextView of(
            @Nullable Nsapi nsapi,
            @Nullable UeAddress address,
            @Nullable Apn apn,
            Context.State state,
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
