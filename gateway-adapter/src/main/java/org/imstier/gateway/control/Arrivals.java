package org.imstier.gateway.control;

import java.util.concurrent.CompletableFuture;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.gateway.context.Connections;
import org.imstier.gateway.context.PdnConnection;
import org.imstier.gateway.memory.Allocations;
import org.imstier.gateway.push.Pushes;
import org.imstier.gateway.userplane.Downlink;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What follows when a UE's first context at an address has been accepted. */
public final class Arrivals {
    private static final Logger log = LoggerFactory.getLogger(Arrivals.class);

    private final Connections connections;
    private final Allocations allocations;
    private final LeaseKeeper leases;
    private final SgsnNotifier notifier;
    private final Downlink downlink;
    private final Pushes pushes;
    private final Scheduler scheduler;

    public Arrivals(
            Connections connections,
            Allocations allocations,
            LeaseKeeper leases,
            SgsnNotifier notifier,
            Downlink downlink,
            Pushes pushes,
            Scheduler scheduler) {
        this.connections = connections;
        this.allocations = allocations;
        this.leases = leases;
        this.notifier = notifier;
        this.downlink = downlink;
        this.pushes = pushes;
        this.scheduler = scheduler;
    }

    void welcome(PrimaryActivation.Created created) {
        PdnConnection connection = created.connection();
        leases.watch(connection);
        if (connection.access().ipv6().isEmpty() && created.remembered().isEmpty()) {
            return;
        }
        CompletableFuture<Void> reachable = created.addressWithheld()
                ? notifier.assignAddress(connection)
                : scheduler.pause(SgsnNotifier.CREATION_PAUSE);
        Futures.detach(
                reachable.thenCompose(ready -> connections.inTurn(connection.teid(), current -> {
                    downlink.advertise(current);
                    if (created.remembered().isEmpty()) {
                        return Futures.done();
                    }
                    pushes.activated(current, created.remembered());
                    return allocations.confirm(current);
                })),
                failure -> log.debug("{}: it has not become reachable: {}", connection, Futures.describe(failure)));
    }
}
