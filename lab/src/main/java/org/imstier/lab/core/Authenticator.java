package org.imstier.lab.core;

import java.time.Clock;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.imstier.common.id.PublicIdentity;
import org.imstier.lab.aka.AkaChallenge;
import org.imstier.sip.message.AuthValue;
import org.imstier.sip.message.Parameters;
import org.imstier.sip.message.SipRefusal;
import org.imstier.sip.message.SipRequest;
import org.imstier.sip.message.SipResponse;
import org.imstier.sip.message.Status;

/** Challenges the test subscribers with IMS AKA (TS 24.229 5.4.1.2). Other users need no password. */
final class Authenticator {
    private final Clock clock;
    private final Map<PublicIdentity, AkaChallenge> pending = new HashMap<>();

    Authenticator(Clock clock) {
        this.clock = clock;
    }

    /** Empty if the REGISTER may go on. */
    synchronized Optional<SipResponse> challenge(PublicIdentity user, SipRequest register) {
        if (!AkaChallenge.isTestSubscriber(user.uri().substring("sip:".length()))) {
            return Optional.empty();
        }
        Parameters credentials = AuthValue.parse(
                        register.headers().first("Authorization").orElse(""))
                .parameters();
        boolean responds = !credentials.get("response").orElse("").isEmpty();
        AkaChallenge open = pending.get(user);
        if (responds && open != null && credentials.get("nonce").equals(Optional.of(open.nonce()))) {
            pending.remove(user);
            if (!open.isAnsweredBy(credentials)) {
                throw new SipRefusal(Status.FORBIDDEN, "the response is not that of the test keys");
            }
            return Optional.empty();
        }
        // A refresh repeats its last response. A UE that wants new keys sends none.
        if (responds && credentials.get("integrity-protected").equals(Optional.of("yes")) && open == null) {
            return Optional.empty();
        }
        AkaChallenge fresh = AkaChallenge.issue(LabCore.DOMAIN, clock.millis());
        pending.put(user, fresh);
        return Optional.of(register.response(Status.UNAUTHORIZED)
                .mapHeaders(headers -> headers.with("WWW-Authenticate", fresh.toHeader())));
    }
}
