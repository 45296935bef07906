package org.imstier.pdf.domain.procedure;

import org.imstier.common.id.SessionId;
import org.imstier.pdf.domain.PeerName;
import org.imstier.pdf.domain.af.AfSession;
import org.imstier.pdf.domain.session.IpCanAttributes;
import org.imstier.pdf.domain.session.Subscriber;

/** What the audit makes of an old session from its record alone. */
public sealed interface AuditVerdict {
    /** Leave the session alone, since nothing can be found out about it. */
    record Keep() implements AuditVerdict {}

    /** Ask the AF whether it has the session, by a request that changes nothing. */
    record ProbeAf(PeerName af) implements AuditVerdict {}

    /** Ask the gateway whether it has the session, by a request that changes nothing. */
    record ProbeGateway(PeerName gateway, IpCanAttributes ipCan) implements AuditVerdict {}

    /** Remove the session without probing its peer. */
    record Remove(String reason) implements AuditVerdict {}

    static AuditVerdict ofAfSession(Subscriber subscriber, SessionId id) {
        AfSession session = subscriber.afSession(id).orElse(null);
        if (session == null) {
            return neverOpened();
        }
        PeerName af = session.af();
        if (af != null && session.isAborted() && session.abort() == null) {
            return new Remove("it was aborted, and " + af.host() + " has not ended it");
        }
        return af != null && session.kind().answersProbes() ? new ProbeAf(af) : new Keep();
    }

    /** A session with a timer running is about to get a request anyway, whose answer tells as much as a probe's. */
    static AuditVerdict ofGatewaySession(Subscriber subscriber, SessionId id) {
        return subscriber
                .gatewaySession(id)
                .<AuditVerdict>map(session ->
                        session.hasTimer() ? new Keep() : new ProbeGateway(session.gateway(), session.ipCan()))
                .or(() -> subscriber
                        .groupContext(id)
                        .map(group -> new ProbeGateway(group.gateway(), IpCanAttributes.UNKNOWN)))
                .orElseGet(AuditVerdict::neverOpened);
    }

    private static AuditVerdict neverOpened() {
        return new Remove("it holds a pin, and no PDF has opened it");
    }
}
