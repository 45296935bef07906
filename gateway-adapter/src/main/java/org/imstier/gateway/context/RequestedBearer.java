package org.imstier.gateway.context;

import java.util.List;
import org.imstier.diameter.gx.BearerId;
import org.imstier.gtp.tft.PacketFilter;
import org.imstier.gtp.tunnel.CorrelationId;
import org.imstier.policy.decision.AuthorizedQos;
import org.imstier.policy.decision.Decision;

/**
 * A context that the gateway has asked the UE for, and the latest decision for it.
 *
 * @param askedQos that of the decision which the UE was asked with
 * @param filters those that the UE was given
 */
public record RequestedBearer(
        BearerId bearer,
        CorrelationId correlation,
        Decision decision,
        AuthorizedQos askedQos,
        List<PacketFilter> filters) {
    public RequestedBearer {
        filters = List.copyOf(filters);
    }
}
