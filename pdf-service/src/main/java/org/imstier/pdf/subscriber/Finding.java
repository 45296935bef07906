package org.imstier.pdf.subscriber;

import java.util.function.Function;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.SessionId;
import org.imstier.diameter.af.AfInterface;
import org.imstier.diameter.af.Notification;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.base.Origin;
import org.imstier.diameter.gx.RuleChange;

/** What the audit makes of an old session from its record alone. */
public sealed interface Finding {
    /** Nothing can be found out. */
    record Keep() implements Finding {}

    /** Its peer can say whether it has it, by its answer to a request that changes nothing. */
    record Ask(DiameterIdentity peer, DiameterMessage request) implements Finding {}

    /** Nobody needs asking. */
    record Dead(String reason) implements Finding {}

    /** On Rx every RAR reports an event, so only a Gq session can be asked about. */
    static Finding ofAfSession(Subscriber subscriber, SessionId id, Origin pdf) {
        AfSession session = subscriber.afSession(id).orElse(null);
        if (session == null) {
            return neverOpened();
        }
        Origin af = session.af();
        if (af != null && session.isAborted() && session.abort() == null) {
            return new Dead("it was aborted, and " + af.host() + " has not ended it");
        }
        return af == null || session.terms().via() != AfInterface.GQ
                ? new Keep()
                : new Ask(af.host(), Notification.SERVICE_INFORMATION_REQUEST.toMessage(AfInterface.GQ, id, pdf, af));
    }

    /** A session with an RAR under way is being asked about already. */
    static Finding ofGatewaySession(Subscriber subscriber, SessionId id, Origin pdf) {
        Function<Origin, Finding> ask =
                gateway -> new Ask(gateway.host(), RuleChange.NONE.toReAuthRequest(id, pdf, gateway));
        return subscriber
                .gatewaySession(id)
                .map(session -> session.ipCan().dialect() == IpCan.Dialect.REST
                                || !session.timers().isEmpty()
                        ? new Keep()
                        : ask.apply(session.gateway()))
                .or(() -> subscriber.groupContext(id).map(group -> ask.apply(group.gateway())))
                .orElseGet(Finding::neverOpened);
    }

    private static Finding neverOpened() {
        return new Dead("it holds a pin, and no PDF has opened it");
    }
}
