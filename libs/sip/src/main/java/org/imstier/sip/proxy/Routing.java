package org.imstier.sip.proxy;

import static com.google.common.base.Preconditions.checkArgument;

import gov.nist.javax.sip.message.SIPRequest;
import java.util.List;
import java.util.Map;
import org.imstier.sip.message.SipPeer;

/** A handler's decision on a request. */
public sealed interface Routing {

    /** Answers the request here, with 200 and these headers. */
    record Accept(Map<String, List<String>> headers) implements Routing {}

    /** Sends the request to all targets in parallel. */
    record Forward(List<Target> targets, ResponseFilter filter) implements Routing {
        public Forward {
            checkArgument(!targets.isEmpty(), "a request cannot be forwarded to nobody");
        }

        public static Forward to(SipPeer nextHop, SIPRequest request, ResponseFilter filter) {
            return new Forward(List.of(new Target(nextHop, request)), filter);
        }
    }

    /** One copy of the request, to which the proxy adds its Via. */
    record Target(SipPeer nextHop, SIPRequest request) {}
}
