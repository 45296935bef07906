package org.imstier.lab.sim;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.imstier.common.id.Nsapi;
import org.imstier.gtp.codec.Cause;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.codec.IeType;
import org.imstier.gtp.codec.MessageType;
import org.imstier.gtp.codec.Teid;
import org.imstier.gtp.element.EndUserAddress;
import org.imstier.gtp.element.Identifiers;
import org.imstier.gtp.tunnel.CorrelationId;
import org.imstier.gtp.tunnel.InitiateRequest;
import org.imstier.gtp.tunnel.PduNotification;
import org.imstier.lab.support.Inbox;
import org.imstier.lab.wire.Summaries;

/** What gateways ask of one station, and its responses. */
final class GatewayRequests {
    private final MobileStation station;
    private final Inbox<GtpMessage> inbox;
    private final Map<CorrelationId, CompletableFuture<Cause>> verdicts = new ConcurrentHashMap<>();

    GatewayRequests(MobileStation station) {
        this.station = station;
        this.inbox = new Inbox<>(station.name(), Summaries::of);
    }

    Inbox<GtpMessage> inbox() {
        return inbox;
    }

    GtpMessage take(MessageType type) {
        return inbox.take(type.toString(), request -> request.type() == type);
    }

    CompletableFuture<GtpMessage> receive(GtpMessage request) {
        CompletableFuture<GtpMessage> response = switch (request.type()) {
            case INITIATE_PDP_CONTEXT_ACTIVATION_REQUEST ->
                verdictOn(InitiateRequest.read(request))
                        .thenApply(cause -> GtpMessage.responseTo(request.type(), station.gatewayTeid(), cause));
            case PDU_NOTIFICATION_REQUEST ->
                completedFuture(GtpMessage.responseTo(
                        request.type(), PduNotification.read(request).ggsn().teid(), Cause.REQUEST_ACCEPTED));
            default -> completedFuture(responseAbout(request));
        };
        inbox.add(request);
        return response;
    }

    CompletableFuture<Cause> verdictOn(InitiateRequest request) {
        return verdicts.computeIfAbsent(request.correlation(), correlation -> new CompletableFuture<>());
    }

    private GtpMessage responseAbout(GtpMessage request) {
        Nsapi nsapi = request.elements().mandatory(IeType.NSAPI, Identifiers::decodeNsapi);
        if (!station.has(nsapi)) {
            return GtpMessage.responseTo(request.type(), Teid.NONE, Cause.NON_EXISTENT);
        }
        request.elements()
                .first(IeType.END_USER_ADDRESS)
                .ifPresent(address -> station.takeAddress(nsapi, EndUserAddress.decode(address)));
        GtpMessage response = GtpMessage.responseTo(request.type(), station.gatewayTeid(), Cause.REQUEST_ACCEPTED);
        return request.elements()
                .first(IeType.QOS_PROFILE)
                .map(qos -> response.with(IeType.QOS_PROFILE, qos))
                .orElse(response);
    }
}
