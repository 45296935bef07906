package org.imstier.gateway.context;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.imstier.common.data.Lists;
import org.imstier.diameter.gx.BearerId;
import org.imstier.gtp.tft.PacketFilter;
import org.imstier.gtp.tunnel.CorrelationId;
import org.imstier.policy.decision.Decision;

/**
 * The secondary contexts that the network is asking a connection's UE for.
 *
 * @param allowed whether the SGSN, the UE and the PDF have all agreed to that
 * @param next the Correlation-ID to try next, so that a late activation is not taken for a newer request's
 */
public record NetworkRequests(boolean allowed, int next, List<RequestedBearer> open) {
    public static final NetworkRequests NOT_ALLOWED = new NetworkRequests(false, 0, List.of());
    public static final NetworkRequests ALLOWED = new NetworkRequests(true, 0, List.of());

    /** A UE has NSAPIs 5 to 15, and its primary context takes one of them. */
    private static final int MAX_OPEN = 10;

    public NetworkRequests {
        open = List.copyOf(open);
    }

    public Optional<RequestedBearer> find(BearerId bearer) {
        return open.stream()
                .filter(requested -> requested.bearer().equals(bearer))
                .findFirst();
    }

    public Optional<RequestedBearer> find(CorrelationId correlation) {
        return open.stream()
                .filter(requested -> requested.correlation().equals(correlation))
                .findFirst();
    }

    public boolean isFull() {
        return open.size() >= MAX_OPEN;
    }

    public NetworkRequests adding(BearerId bearer, Decision decision, List<PacketFilter> filters) {
        CorrelationId correlation = unused();
        RequestedBearer added = new RequestedBearer(bearer, correlation, decision, decision.qos(), filters);
        return new NetworkRequests(
                allowed,
                (correlation.value() + 1) % CorrelationId.VALUES,
                Lists.put(open, added, RequestedBearer::bearer));
    }

    public NetworkRequests updating(RequestedBearer old, Decision newer) {
        RequestedBearer updated =
                new RequestedBearer(old.bearer(), old.correlation(), newer, old.askedQos(), old.filters());
        return new NetworkRequests(allowed, next, Lists.put(open, updated, RequestedBearer::bearer));
    }

    public NetworkRequests without(BearerId bearer) {
        return new NetworkRequests(
                allowed,
                next,
                open.stream()
                        .filter(requested -> !requested.bearer().equals(bearer))
                        .toList());
    }

    private CorrelationId unused() {
        return IntStream.range(next, next + CorrelationId.VALUES)
                .mapToObj(value -> new CorrelationId(value % CorrelationId.VALUES))
                .filter(candidate -> find(candidate).isEmpty())
                .findFirst()
                .orElseThrow();
    }
}
