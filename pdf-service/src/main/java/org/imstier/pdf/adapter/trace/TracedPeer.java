package org.imstier.pdf.adapter.trace;

import java.util.function.Supplier;
import org.imstier.common.data.Lists;
import org.imstier.common.id.PublicIdentity;
import org.imstier.pdf.domain.PeerName;
import org.imstier.pdf.domain.UeNames;
import org.imstier.pdf.domain.af.AfSession;
import org.imstier.pdf.domain.session.GatewaySession;
import org.imstier.policy.operator.Subject;
import org.imstier.store.trace.Step;
import org.imstier.store.trace.TraceEvent;
import org.imstier.store.trace.TraceName;
import org.jspecify.annotations.Nullable;

/**
 * How a trace names the other side of a session, and its messages.
 *
 * @param ue is asked only if the event is kept
 * @param diameterInterface null for a peer that uses REST
 */
record TracedPeer(
        Supplier<UeNames> ue, Object name, @Nullable String diameterInterface) {
    static TracedPeer of(AfSession session, @Nullable PublicIdentity identity) {
        Subject subject = session.attributes().subject();
        PeerName af = session.af();
        return new TracedPeer(
                () -> new UeNames(Lists.ofPresent(session.address(), null), subject.imsi(), subject.msisdn(), identity),
                af == null ? "application server" : af.host(),
                switch (session.kind()) {
                    case GQ -> "Gq";
                    case RX -> "Rx";
                    case REST -> null;
                });
    }

    static TracedPeer of(GatewaySession session) {
        return new TracedPeer(
                session::ue,
                session.gateway().host(),
                switch (session.ipCan().mode()) {
                    case RULE_PER_FLOW, RULE_PER_COMPONENT, WHOLE_DECISIONS -> "Gx";
                    case EVENT_STREAM -> null;
                });
    }

    /** The name of a message: its Diameter command, or what stands for that over REST. */
    String message(String command, String overRest) {
        return diameterInterface == null ? overRest : diameterInterface + " " + command;
    }

    Step step(String summary, String reason) {
        return Step.of(
                TraceName.of(ue.get().aliases()),
                diameterInterface == null ? TraceEvent.Protocol.REST : TraceEvent.Protocol.DIAMETER,
                summary,
                reason);
    }

    Step received(String summary, String reason) {
        return step(summary, reason).receivedFrom(name);
    }

    Step sent(String summary, String reason) {
        return step(summary, reason).sentTo(name);
    }
}
