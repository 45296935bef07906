package org.imstier.pdf.adapter.rest.view;

import java.util.List;
import java.util.stream.Stream;
import org.imstier.common.id.Apn;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.UeAddress;
import org.imstier.pdf.domain.session.GatewaySession;
import org.imstier.pdf.domain.session.Subscriber;
import org.imstier.store.pin.Holder;
import org.imstier.store.pin.LivePdf;
import org.imstier.store.pin.Pin;
import org.jspecify.annotations.Nullable;

/** All that is known of a UE. */
public record UeView(
        @Nullable DiameterIdentity pdf,
        int sessionCount,
        int registrationCount,
        List<ConnectionView> connections,
        List<ContextView> contexts,
        List<RuleView> rules) {
    /** A gateway session. */
    public record ConnectionView(
            DiameterIdentity gateway,
            List<UeAddress> addresses,
            @Nullable Apn apn,
            boolean networkBearers,
            String profile) {}

    public static UeView of(Pin pin, Subscriber subscriber) {
        LivePdf pdf = pin.pdf();
        List<GatewaySession> sessions = subscriber.gatewaySessions();
        return new UeView(
                pdf == null ? null : pdf.identity(),
                pin.count(Holder.Kind.AF_SESSION),
                pin.count(Holder.Kind.REGISTRATION),
                sessions.stream()
                        .map(session -> new ConnectionView(
                                session.gateway().host(),
                                session.addresses(),
                                session.apn(),
                                session.ipCan().networkBearers(),
                                session.ipCan().profile().label()))
                        .toList(),
                Stream.concat(
                                sessions.stream().flatMap(session -> ContextView.allOf(session).stream()),
                                subscriber.groupContexts().stream().map(ContextView::of))
                        .toList(),
                RuleView.allOf(subscriber, any -> true));
    }
}
