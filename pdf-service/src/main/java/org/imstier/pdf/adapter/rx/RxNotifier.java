package org.imstier.pdf.adapter.rx;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.id.SessionId;
import org.imstier.diameter.af.AbortCause;
import org.imstier.diameter.af.AbortSessionRequest;
import org.imstier.diameter.af.AfInterface;
import org.imstier.diameter.af.Notification;
import org.imstier.diameter.af.SpecificAction;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.base.Origin;
import org.imstier.pdf.adapter.diameter.DiameterMapping;
import org.imstier.pdf.application.port.AfNotifier;
import org.imstier.pdf.domain.PeerName;
import org.imstier.pdf.domain.af.AfKind;
import org.imstier.pdf.domain.af.AfNotice;
import org.imstier.pdf.domain.af.AfNotification;
import org.imstier.pdf.domain.af.TerminationCause;
import org.imstier.pdf.domain.procedure.PeerAnswer;
import org.imstier.service.link.MasterLink;
import org.springframework.stereotype.Component;

/** Sends Re-Auth-Requests and Abort-Session-Requests to AFs (TS 29.214 4.4.6). */
@Component
public record RxNotifier(MasterLink link) implements AfNotifier {
    @Override
    public CompletableFuture<PeerAnswer> send(AfNotice notice) {
        SessionId id = notice.session().id();
        AfInterface via = notice.session().kind() == AfKind.RX ? AfInterface.RX : AfInterface.GQ;
        Origin af = DiameterMapping.originOf(notice.af());
        return send(
                notice instanceof AfNotice.Event event
                        ? notificationOf(event.notification()).toMessage(via, id, link.origin(), af)
                        : new AbortSessionRequest(id, abortCauseOf(((AfNotice.Abort) notice).cause()))
                                .toMessage(via, link.origin(), af));
    }

    /** Only Gq has such a request: on Rx every RAR reports an event. */
    @Override
    public CompletableFuture<PeerAnswer> probe(SessionId session, PeerName af) {
        return send(Notification.SERVICE_INFORMATION_REQUEST.toMessage(
                AfInterface.GQ, session, link.origin(), DiameterMapping.originOf(af)));
    }

    private CompletableFuture<PeerAnswer> send(DiameterMessage request) {
        return DiameterMapping.answerTo(link.send(request), avps -> List.of());
    }

    private static Notification notificationOf(AfNotification event) {
        TerminationCause cause = event.cause();
        return new Notification(
                SpecificAction.valueOf(event.action().name()),
                event.flows(),
                DiameterMapping.accessTypeOf(event.access()),
                cause == null ? null : abortCauseOf(cause));
    }

    private static AbortCause abortCauseOf(TerminationCause cause) {
        return AbortCause.valueOf(cause.name());
    }
}
