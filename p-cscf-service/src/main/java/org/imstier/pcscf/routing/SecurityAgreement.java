package org.imstier.pcscf.routing;

import com.google.common.base.CharMatcher;
import java.util.List;
import java.util.stream.Stream;
import org.imstier.sip.message.Headers;
import org.imstier.sip.message.Parameters;
import org.imstier.sip.message.SipRefusal;
import org.imstier.sip.message.Status;
import org.imstier.sip.message.Transport;
import org.imstier.sip.transport.LocalEnds;

/** The first hop's side of RFC 3329. The one mechanism that we have is TLS, where it is configured. */
final class SecurityAgreement {
    static final String TAG = "sec-agree";

    private static final String TLS = "tls";
    private static final String SERVER_LIST = TLS + ";q=0.1";

    private final boolean hasTls;

    SecurityAgreement(LocalEnds ends) {
        this.hasTls = ends.has(Transport.TLS);
    }

    /** Judges a REGISTER. Later requests are tied to the flow that was accepted here. */
    void check(Headers headers, Transport transport) {
        if (!headers.lists("Require", TAG) && !headers.lists("Proxy-Require", TAG)) {
            return;
        }
        List<String> echoed = headers.values("Security-Verify");
        boolean wantsTls = Stream.concat(headers.values("Security-Client").stream(), echoed.stream())
                .anyMatch(SecurityAgreement::isTls);
        if (!hasTls || !wantsTls) {
            // With nothing in common a 494 would make a handset give up. After a 420 it tries without (TS 24.229
            // 5.1.1.2).
            throw new SipRefusal(
                    Status.BAD_EXTENSION,
                    "this P-CSCF has no IPsec; register without sec-agree",
                    Headers.NONE.with("Unsupported", TAG));
        }
        // 2.3.1: the list must come back unchanged and protected, or someone has tampered with it.
        if (transport != Transport.TLS
                || echoed.size() != 1
                || !CharMatcher.anyOf(" \t").removeFrom(echoed.get(0)).equalsIgnoreCase(SERVER_LIST)) {
            throw new SipRefusal(
                    Status.SECURITY_AGREEMENT_REQUIRED,
                    "repeat the request over TLS, with Security-Verify",
                    Headers.NONE.with("Security-Server", SERVER_LIST));
        }
    }

    /** The agreement is between the UE and us, and goes no further (2.3.1). */
    static Headers strip(Headers headers) {
        return headers.without("Security-Client", "Security-Verify")
                .withoutValues("Require", TAG::equalsIgnoreCase)
                .withoutValues("Proxy-Require", TAG::equalsIgnoreCase);
    }

    private static boolean isTls(String mechanism) {
        return Parameters.parse(mechanism).head().equalsIgnoreCase(TLS);
    }
}
