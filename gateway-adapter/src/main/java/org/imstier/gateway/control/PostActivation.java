package org.imstier.gateway.control;

import java.util.concurrent.CompletableFuture;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.gateway.context.PdnConnection;
import org.imstier.gateway.context.PdnConnections;
import org.imstier.gateway.push.PushProcedure;
import org.imstier.gateway.retention.AddressAllocator;
import org.imstier.gateway.userplane.Downlink;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What follows an accepted primary activation: lease renewal, router advertisement, and held packets. */
record PostActivation(
        PdnConnections connections,
        AddressAllocator allocator,
        LeaseRenewal leases,
        SgsnNotifier notifier,
        Downlink downlink,
        PushProcedure pushes,
        Scheduler scheduler) {
    private static final Logger log = LoggerFactory.getLogger(PostActivation.class);

    void onAccepted(PrimaryActivation.Created created) {
        PdnConnection connection = created.connection();
        leases.watch(connection);
        if (connection.access().ipv6().isEmpty() && created.retained().isEmpty()) {
            return;
        }
        CompletableFuture<Void> reachable = created.addressWithheld()
                ? notifier.assignAddress(connection)
                : scheduler.pause(SgsnNotifier.CREATION_PAUSE);
        Futures.detach(
                reachable.thenCompose(ready -> connections.inMailbox(connection.teid(), current -> {
                    downlink.advertise(current);
                    if (created.retained().isEmpty()) {
                        return Futures.done();
                    }
                    pushes.activated(current, created.retained());
                    return allocator.confirm(current);
                })),
                failure -> log.debug("{}: it has not become reachable: {}", connection, Futures.describe(failure)));
    }
}
