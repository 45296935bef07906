package org.imstier.pcscf.registration;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.id.PublicIdentity;
import org.imstier.pcscf.hop.Core;
import org.imstier.pcscf.hop.UeFlow;
import org.imstier.sip.message.NameAddress;
import org.imstier.sip.message.SipRefusal;
import org.imstier.sip.message.SipRequest;
import org.imstier.sip.message.SipResponse;
import org.imstier.sip.message.Status;
import org.imstier.sip.message.Via;
import org.imstier.sip.proxy.Routing;
import org.imstier.sip.proxy.Target;
import org.imstier.sip.transport.Hop;

/**
 * Puts the P-CSCF on a REGISTER's path, and records what the core grants before the UE hears of it (TS 24.229 5.2.2).
 *
 * @param keepAlive how often a UE that offers keep-alives is asked for them
 */
public record RegisterProcedure(
        GrantRecorder recorder,
        Registrations registrations,
        Core core,
        String visitedNetwork,
        Duration keepAlive,
        Clock clock) {

    public CompletableFuture<Routing.Forward> onRequest(
            SipRequest request, UeFlow flow, IntegrityProtection integrity) {
        PublicIdentity addressOfRecord = request.to()
                .identity()
                .orElseThrow(() -> new SipRefusal(Status.BAD_REQUEST, "To is not a sip: or tel: URI"));
        if (request.headers().values("Contact").stream()
                .anyMatch(contact ->
                        !contact.equals("*") && NameAddress.tryParse(contact).isEmpty())) {
            throw new SipRefusal(Status.BAD_REQUEST, "the Contact header is malformed");
        }
        return registrations.find(flow).thenApply(known -> {
            Optional<String> authenticated = known.flatMap(registration -> registration.binding(addressOfRecord))
                    .map(Binding::device)
                    .map(Device::privateIdentity);
            SipRequest marked = request.mapHeaders(
                    headers -> AuthorizationHeader.markProtection(headers, flow.transport(), integrity, authenticated)
                            .without("Route")
                            .withTag("Supported", "path")
                            .withTag("Require", "path")
                            .with("P-Visited-Network-ID", visitedNetwork));
            Target target = core.target(marked)
                    .mapRequest((forwarded, hop) ->
                            forwarded.mapHeaders(headers -> headers.with("Path", path(request, flow, hop))));
            return new Routing.Forward(target, response -> onResponse(addressOfRecord, flow, request, response));
        });
    }

    /** Our Path (RFC 3327). {@code ob} says that we keep the flow of a UE that asks for it (RFC 5626 5.1). */
    private String path(SipRequest request, UeFlow flow, Hop hop) {
        boolean outbound = request.headers().values("Via").size() == 1
                && request.headers().addresses("Contact").stream()
                        .anyMatch(contact -> contact.parameters().has("reg-id"));
        return "<" + core.endToward(hop).uri(flow.token()) + (outbound ? ";lr;ob>" : ";lr>");
    }

    private CompletableFuture<SipResponse> onResponse(
            PublicIdentity addressOfRecord, UeFlow flow, SipRequest request, SipResponse response) {
        // Without a Contact it only asks what is registered (RFC 3261 10.2.3).
        if (!response.isSuccess() || request.headers().values("Contact").isEmpty()) {
            return completedFuture(response);
        }
        return recorder.record(flow, new RegistrationGrant(addressOfRecord, flow, request, response, clock.instant()))
                .thenApply(recorded -> acceptingKeepAlives(response));
    }

    /** Sets the {@code keep} parameter for a UE that has offered keep-alives (RFC 6223 4.4). */
    private SipResponse acceptingKeepAlives(SipResponse response) {
        Via via = response.topVia();
        if (!via.parameters().has("keep")) {
            return response;
        }
        Via accepted = via.with(via.parameters().with("keep", Long.toString(keepAlive.toSeconds())));
        return response.mapHeaders(headers -> headers.replacingFirst("Via", accepted.toString()));
    }
}
