package org.imstier.sip.proxy;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.imstier.sip.message.SipRequest;
import org.imstier.sip.message.Status;
import org.imstier.sip.transport.Hop;

/**
 * One recipient of a request, and the ways to it in the order that they are tried (RFC 3263 4.3).
 *
 * @param requestFor the request as it goes to a hop, since what we record in it depends on the transport
 */
public record Target(Kind kind, List<Hop> hops, Function<Hop, SipRequest> requestFor) {
    /** What is at a target's hops, which decides what their failure means. */
    public enum Kind {
        /** Each hop is a server that can stand in for the others. One that is silent or says 503 has failed. */
        SERVERS(Status.SERVICE_UNAVAILABLE),
        /** All hops lead to one device. A 503 would make the sender think that this proxy is down. */
        USER_AGENT(Status.TEMPORARILY_UNAVAILABLE);

        private final Status unreachable;

        Kind(Status unreachable) {
            this.unreachable = unreachable;
        }

        Status unreachable() {
            return unreachable;
        }
    }

    public Target {
        hops = List.copyOf(hops);
        checkArgument(!hops.isEmpty(), "a target needs a hop");
    }

    public Target mapRequest(BiFunction<SipRequest, Hop, SipRequest> change) {
        return new Target(kind, hops, hop -> change.apply(requestFor.apply(hop), hop));
    }
}
