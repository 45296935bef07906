package org.imstier.gateway.userplane;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.gateway.context.CommonContexts;
import org.imstier.gateway.context.CommonId;
import org.imstier.gateway.context.PdnConnections;
import org.imstier.gateway.context.PdpContext;
import org.imstier.gtp.codec.Teid;
import org.imstier.policy.decision.Decision;

/** The meters of the contexts that have seen a packet. They start from zero with the process. */
public final class Meters {
    private static final Duration TIDY_PAUSE = Duration.ofSeconds(30);

    private final Map<Teid, Meter> contexts = new ConcurrentHashMap<>();
    private final Map<CommonId, Meter> groups = new ConcurrentHashMap<>();
    private final Meter unclaimed = new Meter();
    private final Meter total = new Meter();

    /** Forgets, now and then, the contexts and flows that have gone. */
    public Meters(PdnConnections connections, CommonContexts commons, Scheduler scheduler) {
        scheduler.every(TIDY_PAUSE, () -> {
            groups.keySet().retainAll(commons.all());
            contexts.forEach((teid, meter) -> connections
                    .byDataTeid(teid)
                    .flatMap(connection -> connection.context(teid))
                    .ifPresentOrElse(
                            context -> meter.forgetFlowsBeyond(Optional.ofNullable(context.decision())
                                    .map(Decision::rules)
                                    .orElse(List.of())),
                            () -> contexts.remove(teid)));
        });
    }

    public Meter of(PdpContext context) {
        return contexts.computeIfAbsent(context.teid(), unused -> new Meter());
    }

    /** The meter of the packets that belong to no context. */
    public Meter unclaimed() {
        return unclaimed;
    }

    /** The meter of all packets. */
    public Meter total() {
        return total;
    }

    Meter of(CommonId group) {
        return groups.computeIfAbsent(group, unused -> new Meter());
    }
}
