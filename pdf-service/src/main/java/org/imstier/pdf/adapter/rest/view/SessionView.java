package org.imstier.pdf.adapter.rest.view;

import java.util.List;
import org.imstier.common.data.Octets;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.FlowId;
import org.imstier.common.id.SessionId;
import org.imstier.common.id.UeAddress;
import org.imstier.pdf.domain.af.AfKind;
import org.imstier.pdf.domain.af.AfSession;
import org.imstier.pdf.domain.af.BearerStatus;
import org.imstier.pdf.domain.procedure.Explanations;
import org.imstier.pdf.domain.session.Subscriber;
import org.imstier.policy.decision.Arp;
import org.imstier.policy.decision.AuthorizedFlow;
import org.imstier.policy.decision.AuthorizedQos;
import org.imstier.policy.decision.Qci;
import org.imstier.policy.media.FlowStatus;
import org.jspecify.annotations.Nullable;

/**
 * An AF session.
 *
 * @param via the interface that it was opened on
 * @param token only of one that was opened over REST
 * @param reason where its flows are, or why they have no bearer
 */
public record SessionView(
        SessionId id,
        String via,
        DiameterIdentity pdf,
        @Nullable Octets token,
        @Nullable UeAddress address,
        State state,
        boolean emergency,
        String reason,
        List<MediaFlow> flows) {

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
            BearerStatus.State bearer) {}

    public static SessionView of(Subscriber subscriber, AfSession session, DiameterIdentity pdf) {

        return new SessionView(
                session.id(),
                session.kind().name(),
                pdf,
                session.kind() == AfKind.REST ? session.token() : null,
                session.address(),
                session.isAborted() ? State.ABORTED : State.ACTIVE,
                session.attributes().emergency(),
                Explanations.bearerOf(subscriber, session),
                session.flows().entrySet().stream()
                        .map(flow -> view(flow.getKey(), flow.getValue(), session.bearers()))
                        .toList());
    }

    private static MediaFlow view(FlowId id, AuthorizedFlow flow, BearerStatus bearers) {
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
