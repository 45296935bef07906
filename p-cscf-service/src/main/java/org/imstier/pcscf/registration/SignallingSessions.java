package org.imstier.pcscf.registration;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.id.SessionId;
import org.imstier.common.id.UeAddress;
import org.imstier.common.monitor.Logs;
import org.imstier.common.net.IpAddress;
import org.imstier.diameter.af.AaRequest;
import org.imstier.diameter.af.AfRoute;
import org.imstier.diameter.af.SessionTerminationRequest;
import org.imstier.diameter.common.UeIdentification;
import org.imstier.policy.media.FlowUsage;
import org.imstier.policy.media.MediaComponent;
import org.imstier.policy.media.MediaSubComponent;
import org.imstier.policy.media.MediaType;
import org.imstier.policy.media.RequestedBandwidth;
import org.imstier.policy.media.RtcpBandwidth;
import org.imstier.policy.media.ServiceInformation;
import org.imstier.service.link.MasterLink;
import org.imstier.service.link.Outbox;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The AF session of each registration's signalling flow (TS 29.214 4.4.5). It asks for no bearer. Its use is that the
 * policy server aborts it when the UE loses its address.
 */
public record SignallingSessions(boolean enabled, AfRoute route, MasterLink link, Outbox outbox) {
    private static final Logger log = LoggerFactory.getLogger(SignallingSessions.class);

    /**
     * Component 0 with flow 0, and no filter (TS 29.214 4.4.5). Without a type, Open5GS's PCRF would take it for audio.
     */
    private static final ServiceInformation SIGNALLING = new ServiceInformation(List.of(new MediaComponent(
            0,
            MediaType.CONTROL,
            null,
            RequestedBandwidth.ABSENT,
            RtcpBandwidth.ABSENT,
            List.of(new MediaSubComponent(0, List.of(), null, FlowUsage.AF_SIGNALLING, RequestedBandwidth.ABSENT)))));

    /** Gives a registration its Session-Id. That is stored before use, so a crash cannot orphan the session. */
    Registration named(Registration registration) {
        return enabled && registration.session() == null
                ? registration.withSession(
                        link.newSessionId().forSignalling(registration.flow().token()))
                : registration;
    }

    /**
     * Opens the session, or has the server confirm it. A registration goes on without one, and tries again with its
     * next REGISTER.
     */
    CompletableFuture<Void> open(Registration registration) {
        SessionId session = registration.session();
        if (session == null) {
            return Futures.done();
        }
        IpAddress address = registration.flow().address();
        AaRequest request = new AaRequest(
                session,
                new UeIdentification(UeAddress.of(address), null, null, null),
                SIGNALLING,
                AaRequest.Standing.FINAL);
        return link.send(request.toInitialMessage(route, null, List.of()))
                .thenAccept(answer -> {})
                .exceptionallyCompose(failure -> {
                    Logs.about(address, log.atDebug())
                            .log("The signalling flow has no session: {}", Futures.describe(failure));
                    return Futures.done();
                });
    }

    CompletableFuture<Void> end(SessionId session) {
        return outbox.deliver(new SessionTerminationRequest(session).toMessage(route));
    }
}
