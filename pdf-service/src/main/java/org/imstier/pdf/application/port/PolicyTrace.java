package org.imstier.pdf.application.port;

import java.time.Instant;
import java.util.List;
import org.imstier.common.id.SubscriberAlias;
import org.imstier.pdf.domain.af.AfNotice;
import org.imstier.pdf.domain.af.AfRequest;
import org.imstier.pdf.domain.af.AfSession;
import org.imstier.pdf.domain.procedure.GatewayRequest;
import org.imstier.pdf.domain.procedure.GatewayResponse;
import org.imstier.pdf.domain.procedure.PeerAnswer;
import org.imstier.pdf.domain.session.GatewaySession;
import org.imstier.pdf.domain.session.GatewayUpdate;
import org.imstier.pdf.domain.session.Subscriber;

/** Hears what the PDF has done, for its UE's trace. Every method returns at once, and none fails. */
public interface PolicyTrace {
    void authorized(Instant received, AfRequest request, Transition stored);

    /** @param before the subscriber with the session still in it */
    void ended(Instant received, AfSession session, Subscriber before);

    void served(Instant received, GatewayRequest request, GatewaySession session, GatewayResponse response);

    void sending(GatewayUpdate update);

    void sending(AfNotice notice);

    void answered(GatewayUpdate update, PeerAnswer answer);

    /** For what the PDF does to a session of its own accord. */
    void note(AfSession session, String summary, String reason);

    /** For what the PDF does to a UE of its own accord. */
    void note(List<SubscriberAlias> ue, String summary, String reason);
}
