package org.imstier.pcscf.routing;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import com.google.common.collect.Iterables;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.monitor.Logs;
import org.imstier.pcscf.call.EarlyMediaHeader;
import org.imstier.pcscf.call.MediaAuthorization;
import org.imstier.policy.sdp.Party;
import org.imstier.sip.message.AuthValue;
import org.imstier.sip.message.Headers;
import org.imstier.sip.message.Method;
import org.imstier.sip.message.Parameters;
import org.imstier.sip.message.SipResponse;
import org.imstier.sip.proxy.ResponseFilter;
import org.imstier.sip.proxy.Routing;
import org.imstier.sip.proxy.Target;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Removes the headers that must not cross between a UE and the core (TS 24.229 4.4, RFC 3325 5). */
final class TrustBoundary {
    static final String ASSERTED_IDENTITY = "P-Asserted-Identity";

    private static final Logger log = LoggerFactory.getLogger(TrustBoundary.class);

    private TrustBoundary() {}

    static Headers clean(Headers headers, Party sender) {
        // A token is given only by the UE's own P-CSCF, and charging is the network's business.
        Headers crossing =
                headers.without(MediaAuthorization.HEADER, ChargingVector.HEADER, "P-Charging-Function-Addresses");
        return sender == Party.UE ? fromUe(crossing) : towardUe(crossing);
    }

    /**
     * Cleans each response of the other side before the filter sees it.
     *
     * @param asserted what a UE that responds goes by; empty where the request did not establish that
     */
    static Routing.Forward guardingResponses(Routing.Forward forward, Party responder, List<String> asserted) {
        return new Routing.Forward(forward.targets(), guarding(forward.filter(), responder, asserted));
    }

    private static ResponseFilter guarding(ResponseFilter filter, Party responder, List<String> asserted) {
        return new ResponseFilter() {
            @Override
            public CompletableFuture<SipResponse> beforeForwarding(SipResponse response) {
                SipResponse cleaned = response.mapHeaders(headers -> asserted.isEmpty() || response.isFailure()
                        ? clean(headers, responder)
                        : clean(headers, responder).replacing(ASSERTED_IDENTITY, asserted));
                return Futures.attempt(() -> filter.beforeForwarding(cleaned)).exceptionallyCompose(failure -> {
                    // The callee has acted on the INVITE whatever we make of its response, so the caller must learn
                    // how.
                    if (!response.cseq().method().equals(Method.INVITE)) {
                        return failedFuture(failure);
                    }
                    Logs.about((responder == Party.UE ? response.to() : response.from()).uri(), log.atWarn())
                            .log(
                                    "A {} of call {} goes on unrecorded: {}",
                                    response.status(),
                                    response.callId(),
                                    Futures.describe(failure));
                    return completedFuture(cleaned);
                });
            }

            @Override
            public CompletableFuture<Optional<Target>> retarget(SipResponse failure) {
                return filter.retarget(failure);
            }

            @Override
            public ResponseFilter afterAnswer() {
                return guarding(filter.afterAnswer(), responder, asserted);
            }
        };
    }

    private static Headers fromUe(Headers headers) {
        return headers.without(
                        ASSERTED_IDENTITY,
                        "P-Preferred-Identity",
                        "Remote-Party-ID",
                        "P-Asserted-Service",
                        "P-Served-User",
                        "P-Called-Party-ID",
                        "P-Profile-Key",
                        "P-Visited-Network-ID",
                        "Path",
                        "Service-Route")
                // Only the network authorizes early media (RFC 5009 8).
                .withoutValues(EarlyMediaHeader.NAME, value -> !value.equalsIgnoreCase("supported"))
                .withoutValues(
                        "P-Access-Network-Info",
                        value -> Parameters.parse(value).has("network-provided"));
    }

    private static Headers towardUe(Headers headers) {
        boolean withheld = Iterables.any(
                headers.values("Privacy"), value -> Parameters.parse(value).has("id")); // RFC 3325 7
        return (withheld ? headers.without(ASSERTED_IDENTITY) : headers)
                .mapLines("WWW-Authenticate", TrustBoundary::withoutKeys)
                .mapLines("Proxy-Authenticate", TrustBoundary::withoutKeys);
    }

    /** The keys of IMS AKA, which the S-CSCF puts in its challenge for the P-CSCF alone (TS 24.229 5.2.2.2). */
    private static String withoutKeys(String challenge) {
        return AuthValue.edit(challenge, parameters -> parameters.without("ck").without("ik"));
    }
}
