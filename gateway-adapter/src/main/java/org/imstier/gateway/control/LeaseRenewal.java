package org.imstier.gateway.control;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import com.google.common.collect.Comparators;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.gateway.apn.AccessPoints;
import org.imstier.gateway.context.PdnConnection;
import org.imstier.gateway.context.PdnConnections;
import org.imstier.gateway.dhcp.DhcpClient;
import org.imstier.gateway.dhcp.DhcpLease;
import org.imstier.gateway.trace.GtpTrace;
import org.imstier.gtp.codec.Teid;

/** Renews DHCP leases, and deletes the contexts of an address whose lease is refused or runs out (TS 29.061 13.2.1). */
record LeaseRenewal(
        PdnConnections connections,
        AccessPoints accessPoints,
        SgsnNotifier notifier,
        GtpTrace trace,
        Scheduler scheduler,
        Clock clock) {

    private static final Duration SHORTEST_PAUSE = Duration.ofSeconds(1);

    /** The longest timer. Timers are not cancelled, so each can outlive its connection by this much. */
    private static final Duration LONGEST_PAUSE = Duration.ofMinutes(10);

    /** Renews the connection's DHCP lease, if it has one, for as long as the connection lasts. */
    void watch(PdnConnection connection) {
        DhcpLease lease = connection.access().lease();
        if (lease != null) {
            // Past the time to renew, each attempt waits half of what is left (RFC 2131 4.4.5).
            Instant now = clock.instant();
            Duration pause = now.isBefore(lease.renewAt())
                    ? Duration.between(now, lease.renewAt())
                    : Duration.between(now, lease.expiresAt()).dividedBy(2);
            scheduler.after(
                    Comparators.min(LONGEST_PAUSE, Comparators.max(SHORTEST_PAUSE, pause)),
                    () -> wake(connection.teid()));
        }
    }

    private void wake(Teid teid) {
        Runnable again = () -> connections.byControlTeid(teid).ifPresent(this::watch);
        connections
                .byControlTeid(teid)
                .ifPresent(connection -> Futures.detach(renewIfDue(connection).thenRun(again), failure -> {
                    trace.note(connection, "its DHCP lease was not renewed", Futures.describe(failure));
                    again.run();
                }));
    }

    private CompletableFuture<Void> renewIfDue(PdnConnection connection) {
        DhcpLease lease = requireNonNull(connection.access().lease());
        if (clock.instant().isBefore(lease.renewAt())) {
            return Futures.done();
        }
        DhcpClient dhcp = accessPoints
                .find(connection.access().apn())
                .map(accessPoint -> accessPoint.addresses().dhcp())
                .orElse(null);
        CompletableFuture<Optional<DhcpLease>> renewal =
                dhcp == null ? failedFuture(new TimeoutException("the APN has no DHCP server")) : dhcp.renew(lease);
        return renewal.exceptionallyCompose(failure -> clock.instant().isBefore(lease.expiresAt())
                        ? failedFuture(failure)
                        : completedFuture(Optional.empty()))
                .thenCompose(renewed -> connections.inMailbox(
                        connection.teid(),
                        current -> renewed.map(longer -> connections.save(
                                        current.with(current.access().with(longer))))
                                .orElseGet(() -> end(current))));
    }

    private CompletableFuture<Void> end(PdnConnection connection) {
        trace.note(connection, "its contexts are released", "its DHCP lease has ended");
        return notifier.release(connection);
    }
}
