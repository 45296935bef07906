package org.imstier.pcscf.registration;

import static org.imstier.sip.message.Parameters.quote;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.imstier.pcscf.hop.UeFlow;
import org.imstier.sip.message.AuthValue;
import org.imstier.sip.message.Header;
import org.imstier.sip.message.Headers;
import org.imstier.sip.message.Parameters;
import org.imstier.sip.message.SipRequest;
import org.imstier.sip.message.Transport;

/** The Authorization header of a REGISTER. Its digest is the core's to check. */
public final class AuthorizationHeader {
    private static final String HEADER = "Authorization";
    private static final String INTEGRITY_PROTECTED = "integrity-protected";

    private AuthorizationHeader() {}

    public static Optional<String> privateIdentity(SipRequest request) {
        return privateIdentities(request).stream().findFirst();
    }

    /** Every username in the request's Authorization headers, also where one header has several. */
    public static List<String> privateIdentities(SipRequest request) {
        return request.headers().lines(HEADER).stream()
                .flatMap(line -> AuthValue.parse(line).parameters().items().stream())
                .flatMap(item -> new Parameters(List.of(item)).get("username").stream())
                .toList();
    }

    /** The header of a REGISTER that we send in the name of a user who has been authenticated. */
    static Header onBehalfOf(String privateIdentity, String domain, UeFlow flow) {
        String protection = flow.isProtected() ? "yes" : association(flow.transport()) + "-yes";
        return new Header(
                HEADER,
                "Digest username=" + quote(privateIdentity) + ", realm=" + quote(domain) + ", uri="
                        + quote("sip:" + domain) + ", nonce=\"\", response=\"\", " + INTEGRITY_PROTECTED + "="
                        + quote(protection));
    }

    /**
     * Tells the S-CSCF how the request arrived (TS 24.229 7.2A.2). It may skip the challenge on our word, so what the
     * UE has written there never passes.
     *
     * @param authenticated the private identity that is registered over this flow for the same address of record
     */
    static Headers markProtection(
            Headers headers, Transport transport, IntegrityProtection integrity, Optional<String> authenticated) {
        return headers.mapLines(
                HEADER,
                line -> AuthValue.edit(line, parameters -> {
                    Parameters own = parameters.without(INTEGRITY_PROTECTED);
                    return protection(own, transport, integrity, authenticated)
                            .map(value -> own.with(INTEGRITY_PROTECTED, '"' + value + '"'))
                            .orElse(own);
                }));
    }

    private static Optional<String> protection(
            Parameters credentials,
            Transport transport,
            IntegrityProtection integrity,
            Optional<String> authenticated) {
        boolean isKnown = authenticated.isPresent() && authenticated.equals(credentials.get("username"));
        boolean responds = !credentials.get("response").orElse("").isEmpty();
        return switch (integrity) {
            case TEMPORARY -> Optional.of(responds ? "yes" : "no");
            case ESTABLISHED -> Optional.of(isKnown ? "yes" : "no");
            case OFFERED ->
                withoutIpsec(credentials, transport, isKnown, responds).or(() -> Optional.of("no"));
            case NONE -> withoutIpsec(credentials, transport, isKnown, responds);
        };
    }

    private static Optional<String> withoutIpsec(
            Parameters credentials, Transport transport, boolean isKnown, boolean responds) {
        if (credentials.get("algorithm").orElse("").toUpperCase(Locale.ROOT).startsWith("AKA")) {
            return Optional.of("no"); // Only IPsec would make it "yes".
        }
        if (isKnown) {
            return Optional.of(association(transport) + "-yes");
        }
        return responds ? Optional.of(association(transport) + "-pending") : Optional.empty();
    }

    private static String association(Transport transport) {
        return transport == Transport.TLS ? "tls" : "ip-assoc";
    }
}
