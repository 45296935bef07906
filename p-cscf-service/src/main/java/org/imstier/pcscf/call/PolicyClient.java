package org.imstier.pcscf.call;

import java.util.concurrent.CompletableFuture;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.data.Octets;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.SessionId;
import org.imstier.common.id.UeAddress;
import org.imstier.diameter.af.AaAnswer;
import org.imstier.diameter.af.AaRequest;
import org.imstier.diameter.af.AfInterface;
import org.imstier.diameter.af.AfRoute;
import org.imstier.diameter.af.SessionOptions;
import org.imstier.diameter.af.SessionTerminationRequest;
import org.imstier.diameter.base.Avp;
import org.imstier.diameter.base.Avps;
import org.imstier.diameter.base.BaseAvps;
import org.imstier.diameter.base.DiameterException;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.common.UeIdentification;
import org.imstier.pcscf.emergency.EmergencyService;
import org.imstier.policy.media.ServiceInformation;
import org.imstier.service.link.MasterLink;
import org.imstier.service.link.Outbox;

/** The application function's side of Gq or Rx. */
public record PolicyClient(AfRoute route, MasterLink link, Outbox outbox) {

    /**
     * Whether policy itself said no. A protocol error or a transient failure (RFC 6733 7.1) says nothing of the media.
     */
    static boolean isRefusal(Throwable failure) {
        return Futures.cause(failure) instanceof DiameterException refusal
                && refusal.result().isPermanentFailure();
    }

    SessionId newSession() {
        return link.newSessionId();
    }

    CompletableFuture<Authorization> open(Call call, ServiceInformation service, InitialRequest invitation) {
        DiameterMessage request = request(call, service, AaRequest.Standing.FINAL)
                .toInitialMessage(route, invitation.chargingId(), invitation.remoteParty());
        EmergencyService emergency = call.emergency();
        return link.send(emergency == null ? request : SessionOptions.withServiceUrn(request, emergency.name()))
                .thenApply(answer -> acknowledged(call, service, Authorization.Standing.FINAL, answer));
    }

    /** Sends an AAR that replaces the session's media with {@code service}, or with {@code forked} adds to it. */
    CompletableFuture<Authorization> update(Call call, ServiceInformation service, boolean forked) {
        AaRequest request = request(
                call,
                service.withRemovalsSince(call.authorization().service()),
                forked ? AaRequest.Standing.FORKED : AaRequest.Standing.FINAL);
        return link.send(toItsServer(call, request.toUpdateMessage(route)))
                .thenApply(answer -> acknowledged(
                        call, service, forked ? Authorization.Standing.FORKED : Authorization.Standing.FINAL, answer));
    }

    CompletableFuture<Void> checkOffer(Call call, ServiceInformation offered) {
        return link.send(toItsServer(
                        call,
                        request(call, offered, AaRequest.Standing.PRELIMINARY).toUpdateMessage(route)))
                .thenAccept(answer -> {});
    }

    /** Completes when the server has answered, or the request is stored to be sent again. */
    CompletableFuture<Void> terminate(Call call) {
        return !call.authorization().hasSession()
                ? Futures.done()
                : outbox.deliver(toItsServer(call, new SessionTerminationRequest(call.session()).toMessage(route)));
    }

    /** Adds Destination-Host on Rx, where a relay needs it. Our master routes by the pin, which can move. */
    private DiameterMessage toItsServer(Call call, DiameterMessage request) {
        DiameterIdentity server = call.authorization().server();
        return route.via() == AfInterface.RX && server != null ? request.addressedTo(server) : request;
    }

    private static AaRequest request(Call call, ServiceInformation service, AaRequest.Standing standing) {
        return new AaRequest(
                call.session(),
                new UeIdentification(
                        UeAddress.of(call.address()),
                        null,
                        null,
                        call.identity().equals(InitialRequest.ANONYMOUS) ? null : call.identity()),
                service,
                standing);
    }

    private static Authorization acknowledged(
            Call call, ServiceInformation service, Authorization.Standing standing, Avps answer) {
        Octets token = AaAnswer.read(answer)
                .map(AaAnswer::token)
                .orElse(call.authorization().token());
        return new Authorization(service, token, null, standing, answer.optional(BaseAvps.ORIGIN_HOST, Avp::identity));
    }
}
