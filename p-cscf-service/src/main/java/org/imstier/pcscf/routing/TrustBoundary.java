package org.imstier.pcscf.routing;

import gov.nist.javax.sip.message.SIPMessage;
import java.util.List;
import java.util.regex.Pattern;
import org.imstier.common.data.Lists;
import org.imstier.pcscf.call.MediaAuthorization;
import org.imstier.pcscf.media.Party;
import org.imstier.sip.message.Headers;
import org.imstier.sip.proxy.ResponseFilter;

/** Removes the headers that must not cross between a UE and the core. */
final class TrustBoundary {
    /** A token is given only by the UE's own P-CSCF, and charging is the network's business. */
    private static final List<String> NEVER_CROSS =
            List.of(MediaAuthorization.HEADER, "P-Charging-Vector", "P-Charging-Function-Addresses");

    private static final List<String> NOT_FROM_UE = List.of("P-Asserted-Identity", "P-Preferred-Identity");
    /** The keys of IMS AKA, which the S-CSCF puts in its challenge for the P-CSCF alone (TS 24.229 5.2.2.2). */
    private static final Pattern AKA_KEY = Pattern.compile("(?i)(ck|ik)\\s*=.*");

    private TrustBoundary() {}

    static void clean(SIPMessage message, Party sender) {
        NEVER_CROSS.forEach(message::removeHeader);
        if (sender == Party.UE) {
            NOT_FROM_UE.forEach(message::removeHeader);
        } else {
            List<String> challenges = Headers.lines(message, "WWW-Authenticate").stream()
                    .map(TrustBoundary::withoutKeys)
                    .toList();
            Headers.set(message, "WWW-Authenticate", challenges);
        }
    }

    /** Cleans each response of the other side before {@code filter} adds to it. */
    static ResponseFilter cleaningResponses(Party requester, ResponseFilter filter) {
        return response -> {
            clean(response, requester.other());
            return filter.beforeForwarding(response);
        };
    }

    private static String withoutKeys(String challenge) {
        int endOfScheme = challenge.indexOf(' ') + 1;
        List<String> parameters = Headers.split(challenge.substring(endOfScheme));
        List<String> kept = Lists.without(parameters, AKA_KEY.asMatchPredicate());
        return kept.equals(parameters) ? challenge : challenge.substring(0, endOfScheme) + String.join(", ", kept);
    }
}
