package org.imstier.pdf.view;

import java.util.List;
import org.imstier.common.data.Octets;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.FlowId;
import org.imstier.common.id.SessionId;
import org.imstier.common.id.UeAddress;
import org.imstier.pdf.subscriber.AfSession;
import org.imstier.pdf.subscriber.Bearers;
import org.imstier.pdf.subscriber.Reasons;
import org.imstier.pdf.subscriber.Subscriber;
import org.imstier.policy.decision.Arp;
import org.imstier.policy.decision.AuthorizedFlow;
import org.imstier.policy.decision.AuthorizedQos;
import org.imstier.policy.decision.Qci;
import org.imstier.policy.media.FlowStatus;
import org.jspecify.annotations.Nullable;

/**
 * An AF session.
 *
 * @param token only of one that was opened over REST
 * @param reason where its flows are, or why they have no bearer
 */
public record SessionView(
        SessionId id,
        Via via,
        DiameterIdentity pdf,
        @Nullable Octets token,
        @Nullable UeAddress address,
        State state,
        boolean emergency,
        String reason,
        List<MediaFlow> flows) {
    /** The interface that it was opened on. */
    public enum Via {
        GQ,
        RX,
        REST
    }

    /** An aborted session has lost its last bearer, and is for its AF to end. */
    public enum State {
        ACTIVE,
        ABORTED
    }

    /** What one flow is authorized for, and what has become of its bearer. */
    public record MediaFlow(
            int component,
            int flow,
            long uplinkBps,
            long downlinkBps,
            Qci qci,
            @Nullable Arp arp,
            FlowStatus gate,
            List<String> filters,
            Bearers.State bearer) {}

    public static SessionView of(Subscriber subscriber, AfSession session, DiameterIdentity pdf) {
        Via via = session.af() == null
                ? Via.REST
                : Via.valueOf(session.terms().via().name());
        return new SessionView(
                session.id(),
                via,
                pdf,
                via == Via.REST ? session.token() : null,
                session.address(),
                session.bearers().abortCause() == null ? State.ACTIVE : State.ABORTED,
                session.terms().emergency(),
                Reasons.bearerOf(subscriber, session),
                session.flows().entrySet().stream()
                        .map(flow -> view(flow.getKey(), flow.getValue(), session.bearers()))
                        .toList());
    }

    private static MediaFlow view(FlowId id, AuthorizedFlow flow, Bearers bearers) {
        AuthorizedQos qos = flow.qos();
        return new MediaFlow(
                id.component(),
                id.flow(),
                qos.rate().uplink(),
                qos.rate().downlink(),
                qos.qci(),
                qos.arp(),
                flow.gate(),
                FlowView.filtersOf(flow),
                bearers.stateOf(id));
    }
}
