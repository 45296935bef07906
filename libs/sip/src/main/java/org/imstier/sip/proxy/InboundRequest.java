package org.imstier.sip.proxy;

import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.imstier.sip.message.SipRefusal;
import org.imstier.sip.message.SipRequest;
import org.imstier.sip.message.SipUri;
import org.imstier.sip.message.Status;
import org.imstier.sip.transport.LocalEnds;
import org.imstier.sip.transport.TransportAddress;
import org.jspecify.annotations.Nullable;

/**
 * A request to be routed.
 *
 * @param message without the Route values that name this proxy, and with one hop fewer to go
 * @param source where its packets came from, whatever its headers say
 * @param routeUser the user part of those Route values
 * @param abort from any thread, cancels the request downstream and refuses it upstream, unless it has been answered
 */
public record InboundRequest(
        SipRequest message,
        TransportAddress source,
        @Nullable String routeUser,
        Consumer<SipRefusal> abort) {
    /** Checks and lowers Max-Forwards, and removes our own Route values (RFC 3261 16.3, 16.4, 16.6). */
    static InboundRequest of(SipRequest received, TransportAddress source, LocalEnds ends, Consumer<SipRefusal> abort) {
        int hops = received.headers()
                .first("Max-Forwards")
                .map(Integer::parseInt)
                .orElse(SipRequest.INITIAL_MAX_FORWARDS + 1);
        if (hops == 0) {
            throw new SipRefusal(Status.TOO_MANY_HOPS, "Max-Forwards is 0");
        }
        SipRequest request =
                received.mapHeaders(headers -> headers.replacing("Max-Forwards", Integer.toString(hops - 1)));
        // A value with another user part is another passage through this proxy, and stays.
        Optional<SipUri> own = request.topRoute().filter(ends::areNamedBy);
        String user = own.map(SipUri::user).orElse(null);
        while (own.isPresent() && Objects.equals(own.get().user(), user)) {
            request = request.mapHeaders(headers -> headers.withoutFirst("Route"));
            own = request.topRoute().filter(ends::areNamedBy);
        }
        return new InboundRequest(request, source, user, abort);
    }
}
