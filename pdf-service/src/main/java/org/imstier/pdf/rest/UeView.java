package org.imstier.pdf.rest;

import java.util.List;
import org.imstier.common.id.Apn;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.Nsapi;
import org.imstier.common.id.UeAddress;
import org.imstier.diameter.common.IpFilterRule;
import org.imstier.pdf.subscriber.Context;
import org.imstier.pdf.subscriber.GatewaySession;
import org.imstier.pdf.subscriber.Subscriber;
import org.imstier.policy.decision.AuthorizedQos;
import org.imstier.policy.decision.Decision;
import org.imstier.policy.decision.Rule;
import org.imstier.policy.media.FlowStatus;
import org.imstier.store.pin.Holder;
import org.imstier.store.pin.LivePdf;
import org.imstier.store.pin.Pin;
import org.jspecify.annotations.Nullable;

/** The body of {@code GET /api/v1/ues/{ue}}. Its names are a contract: see docs/rest.md. */
record UeView(@Nullable DiameterIdentity pdf, int sessionCount, int registrationCount, List<ContextView> contexts) {

    record ContextView(
            @Nullable Nsapi nsapi,
            UeAddress address,
            @Nullable Apn apn,
            Context.State state,
            long uplinkBps,
            long downlinkBps,
            int qci,
            long decisionVersion,
            List<FlowView> flows) {}

    record FlowView(String name, long uplinkBps, long downlinkBps, int qci, FlowStatus gate, List<String> filters) {}

    static UeView of(Pin pin, Subscriber subscriber) {
        LivePdf pdf = pin.pdf();
        return new UeView(
                pdf == null ? null : pdf.identity(),
                pin.count(Holder.Kind.AF_SESSION),
                pin.count(Holder.Kind.REGISTRATION),
                subscriber.gatewaySessions().stream()
                        .flatMap(session -> session.contexts().stream().map(context -> view(session, context)))
                        .toList());
    }

    private static ContextView view(GatewaySession session, Context context) {
        Decision decision = context.decision();
        AuthorizedQos qos = decision.qos();
        return new ContextView(
                context.nsapi(),
                session.address(),
                session.apn(),
                context.state(),
                qos.rate().uplink(),
                qos.rate().downlink(),
                qos.qosClass().qci(),
                decision.version(),
                decision.rules().stream().map(UeView::view).toList());
    }

    private static FlowView view(Rule rule) {
        AuthorizedQos qos = rule.flow().qos();
        return new FlowView(
                rule.name(),
                qos.rate().uplink(),
                qos.rate().downlink(),
                qos.qosClass().qci(),
                rule.flow().gate(),
                rule.flow().filters().stream().map(IpFilterRule::format).toList());
    }
}
