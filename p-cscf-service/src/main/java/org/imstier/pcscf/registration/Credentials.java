package org.imstier.pcscf.registration;

import java.util.Locale;
import java.util.Optional;
import org.imstier.sip.message.AuthValue;
import org.imstier.sip.message.Headers;
import org.imstier.sip.message.Parameters;
import org.imstier.sip.message.SipRequest;
import org.imstier.sip.message.Transport;

/** The Authorization header of a REGISTER. Its digest is the core's to check. */
final class Credentials {
    private static final String HEADER = "Authorization";
    private static final String INTEGRITY_PROTECTED = "integrity-protected";

    private Credentials() {}

    static Optional<String> privateIdentity(SipRequest request) {
        return request.headers()
                .first(HEADER)
                .flatMap(line -> AuthValue.parse(line).parameters().get("username"));
    }

    /**
     * Tells the S-CSCF how the request arrived (TS 24.229 7.2A.2). It may skip the challenge on our word, so what the
     * UE has written there never passes.
     *
     * @param authenticated the private identity that is registered over this flow for the same address of record
     */
    static Headers markProtection(Headers headers, Transport transport, Optional<String> authenticated) {
        return headers.mapLines(
                HEADER,
                line -> AuthValue.edit(line, parameters -> {
                    Parameters own = parameters.without(INTEGRITY_PROTECTED);
                    return protection(own, transport, authenticated)
                            .map(value -> own.with(INTEGRITY_PROTECTED, '"' + value + '"'))
                            .orElse(own);
                }));
    }

    private static Optional<String> protection(
            Parameters credentials, Transport transport, Optional<String> authenticated) {
        if (credentials.get("algorithm").orElse("").toUpperCase(Locale.ROOT).startsWith("AKA")) {
            return Optional.of("no"); // Only IPsec would make it "yes".
        }
        String association = transport == Transport.TLS ? "tls" : "ip-assoc";
        if (authenticated.isPresent() && authenticated.equals(credentials.get("username"))) {
            return Optional.of(association + "-yes");
        }
        return credentials.get("response").filter(digest -> !digest.isEmpty()).map(digest -> association + "-pending");
    }
}
