package org.imstier.sip.proxy;

import gov.nist.javax.sip.message.SIPRequest;
import org.imstier.sip.message.SipPeer;
import org.jspecify.annotations.Nullable;

/**
 * A request to be routed.
 *
 * @param message a copy that the handler may change, without the Route values that name this proxy
 * @param source where its packets came from, whatever its headers say
 * @param routeUser the user part of those Route values
 */
public record InboundRequest(
        SIPRequest message, SipPeer source, @Nullable String routeUser) {

    public boolean isInDialog() {
        return message.getToTag() != null;
    }
}
