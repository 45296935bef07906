package org.imstier.pdf.domain.procedure;

import java.time.Instant;
import org.imstier.pdf.domain.binding.BearerBinding;
import org.imstier.pdf.domain.session.Subscriber;
import org.imstier.policy.operator.OperatorPolicy;

/** Works out all that follows from an event: the binding of flows, the decisions, and what the AFs are to be told. */
public final class Reconciliation {
    private Reconciliation() {}

    /** @param after the subscriber as the event has left it. It equals {@code before} if only time has passed */
    public static Subscriber of(Subscriber before, Subscriber after, Instant now, OperatorPolicy policy) {
        Subscriber decided = decide(TrafficPlaneEvents.reportLosses(before, after, now), now, policy);
        return TrafficPlaneEvents.reportShortages(before, TrafficPlaneEvents.reportEstablishment(decided));
    }

    /** Binds the flows, and brings every decision in line with the calls and the time. */
    static Subscriber decide(Subscriber subscriber, Instant now, OperatorPolicy policy) {
        return subscriber.mapGatewaySessions(session -> session.reconciled(
                BearerBinding.of(session, subscriber.attachedTo(session)),
                subscriber.afSessions(),
                now,
                policy.profileOf(session.subject()).revocation()));
    }
}
