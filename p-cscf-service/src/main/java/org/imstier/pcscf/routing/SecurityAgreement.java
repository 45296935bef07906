package org.imstier.pcscf.routing;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.common.base.CharMatcher;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.imstier.pcscf.hop.UeFlow;
import org.imstier.pcscf.ipsec.Ipsec;
import org.imstier.pcscf.ipsec.IpsecAgreement;
import org.imstier.pcscf.registration.IntegrityProtection;
import org.imstier.pcscf.registration.RegisterProcedure;
import org.imstier.pcscf.registration.Registration;
import org.imstier.pcscf.registration.Registrations;
import org.imstier.policy.sdp.Party;
import org.imstier.sip.message.Headers;
import org.imstier.sip.message.Parameters;
import org.imstier.sip.message.SipRefusal;
import org.imstier.sip.message.SipRequest;
import org.imstier.sip.message.SipResponse;
import org.imstier.sip.message.Status;
import org.imstier.sip.message.Transport;
import org.imstier.sip.proxy.InboundRequest;
import org.imstier.sip.proxy.ResponseFilter;
import org.imstier.sip.proxy.Routing;
import org.imstier.sip.transport.LocalEnds;
import org.imstier.sip.transport.TransportAddress;
import org.jspecify.annotations.Nullable;

/**
 * The first hop's side of RFC 3329: it chooses TLS or IPsec for a REGISTER, and takes it through that procedure.
 *
 * @param ipsec null if it is off
 */
record SecurityAgreement(
        LocalEnds ends, @Nullable Ipsec ipsec, RegisterProcedure procedure, Registrations registrations) {
    static final String TAG = "sec-agree";

    private static final String TLS = "tls";
    private static final String SERVER_LIST = TLS + ";q=0.1";

    /**
     * Later requests are tied to the flow that is accepted here.
     *
     * @param cleaned the REGISTER as it may enter the core
     */
    CompletableFuture<Routing.Forward> register(InboundRequest inbound, SipRequest cleaned) {
        IntegrityProtection integrity = protectionOf(inbound.message(), inbound.source());
        return procedure.onRequest(cleaned, UeFlow.of(inbound), integrity).thenApply(forward -> {
            Routing.Forward guarded = TrustBoundary.guardingResponses(forward, Party.REMOTE, List.of());
            // IPsec needs the keys of a challenge, which the trust boundary removes.
            return ipsec == null || integrity == IntegrityProtection.NONE
                    ? guarded
                    : new Routing.Forward(
                            guarded.targets(),
                            response -> withIpsec(ipsec.agreement(), inbound, response, guarded.filter()));
        });
    }

    /** Removes the agreement's headers, which are only between the UE and us (RFC 3329 2.3.1). */
    static Headers strip(Headers headers) {
        return headers.without("Security-Client", "Security-Verify")
                .withoutValues("Require", TAG::equalsIgnoreCase)
                .withoutValues("Proxy-Require", TAG::equalsIgnoreCase);
    }

    private IntegrityProtection protectionOf(SipRequest register, TransportAddress source) {
        if (source.isProtected()) {
            return requireNonNull(ipsec).agreement().check(register, source);
        }
        Headers headers = register.headers();
        boolean wantsTls = Stream.concat(
                        headers.values("Security-Client").stream(), headers.values("Security-Verify").stream())
                .anyMatch(mechanism -> Parameters.parse(mechanism).head().equalsIgnoreCase(TLS));
        if (ends.has(Transport.TLS) && wantsTls && isRequired(headers)) {
            verifyTls(headers.values("Security-Verify"), source.transport());
            return IntegrityProtection.NONE;
        }
        Optional<String> whyUnavailable = ipsec == null
                ? Optional.of("this P-CSCF has no IPsec")
                : ipsec.agreement().whyUnavailable(register, source);
        if (whyUnavailable.isPresent() && isRequired(headers)) {
            throw unsupported(whyUnavailable.get());
        }
        return whyUnavailable.isPresent() ? IntegrityProtection.NONE : IntegrityProtection.OFFERED;
    }

    private CompletableFuture<SipResponse> withIpsec(
            IpsecAgreement agreement, InboundRequest inbound, SipResponse response, ResponseFilter rest) {
        SipRequest register = inbound.message();
        TransportAddress source = inbound.source();
        boolean requiresIpsec = !source.isProtected() && isRequired(register.headers());
        if (response.is(Status.UNAUTHORIZED)) {
            return agreement.onChallenge(register, source, response).thenCompose(server -> {
                if (server.isEmpty() && requiresIpsec) {
                    throw unsupported("the core's challenge has no ck and ik, so it is not one of IMS AKA");
                }
                return rest.beforeForwarding(response.mapHeaders(headers ->
                        server.map(headers.without("Security-Server")::with).orElse(headers)));
            });
        }
        if (response.isSuccess() && requiresIpsec) {
            throw unsupported("the core has not challenged with IMS AKA, so there are no keys for IPsec");
        }
        return rest.beforeForwarding(response)
                .thenCompose(recorded -> recorded.isSuccess() && source.isProtected()
                        ? registrations
                                .find(UeFlow.of(source))
                                .thenCompose(
                                        found -> agreement.onSuccess(source, found.flatMap(Registration::expiresAt)))
                                .thenApply(established -> recorded)
                        : completedFuture(recorded));
    }

    /** Our list must come back unchanged and over TLS, or it was tampered with (RFC 3329 2.3.1). */
    private static void verifyTls(List<String> echoed, Transport transport) {
        if (transport != Transport.TLS
                || echoed.size() != 1
                || !CharMatcher.anyOf(" \t").removeFrom(echoed.get(0)).equalsIgnoreCase(SERVER_LIST)) {
            throw new SipRefusal(
                    Status.SECURITY_AGREEMENT_REQUIRED,
                    "repeat the request over TLS, with Security-Verify",
                    Headers.NONE.with("Security-Server", SERVER_LIST));
        }
    }

    private static boolean isRequired(Headers headers) {
        return headers.lists("Require", TAG) || headers.lists("Proxy-Require", TAG);
    }

    /** With nothing in common a 494 would make a handset give up. After a 420 it tries without (TS 24.229 5.1.1.2). */
    private static SipRefusal unsupported(String whyUnavailable) {
        return new SipRefusal(
                Status.BAD_EXTENSION,
                whyUnavailable + "; register without sec-agree",
                Headers.NONE.with("Unsupported", TAG));
    }
}
