package org.imstier.gateway.control;

import com.google.common.collect.Iterables;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Mailboxes;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.Nsapi;
import org.imstier.common.net.IpAddress;
import org.imstier.gateway.context.CommonContexts;
import org.imstier.gateway.context.PdnConnection;
import org.imstier.gateway.context.PdnConnections;
import org.imstier.gateway.context.PdpContext;
import org.imstier.gateway.retention.AddressRetention;
import org.imstier.gateway.retention.RetainedAddress;
import org.imstier.gateway.storage.Records;
import org.imstier.gateway.storage.Storage;
import org.imstier.gateway.trace.GtpTrace;
import org.imstier.gtp.codec.Teid;
import org.imstier.gtp.extension.Extension;
import org.imstier.gtp.path.ControlEndpoint;
import org.imstier.gtp.tunnel.TunnelEnd;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Removes the contexts that their SGSN no longer has: it has restarted, gone silent, or said so (TS 23.007). */
final class PathSupervision {
    private static final Logger log = LoggerFactory.getLogger(PathSupervision.class);

    /** How many connections are released at once. An SGSN can have more than the mailboxes hold. */
    private static final int AT_ONCE = 100;

    private final Records<Peer> peers;
    private final ControlEndpoint endpoint;
    private final PdnConnections connections;
    private final CommonContexts commons;
    private final Deactivation deactivation;
    private final AddressRetention retention;
    private final CleanupRetrier cleanup;
    private final GtpTrace trace;
    private final Scheduler scheduler;
    private final Clock clock;
    private final Mailboxes<IpAddress> mailboxes;
    private final Map<IpAddress, Instant> silentSince = new ConcurrentHashMap<>();

    /** @param lost the connections from before its restart that are still to be released */
    record Peer(int restartCounter, List<Teid> lost) {}

    PathSupervision(
            DiameterIdentity gateway,
            Storage storage,
            ControlEndpoint endpoint,
            PdnConnections connections,
            CommonContexts commons,
            Deactivation deactivation,
            AddressRetention retention,
            CleanupRetrier cleanup,
            GtpTrace trace,
            Scheduler scheduler,
            Clock clock) {
        this.trace = trace;
        this.retention = retention;
        this.peers = storage.table("peers:" + gateway, Peer.class);
        this.endpoint = endpoint;
        this.connections = connections;
        this.commons = commons;
        this.deactivation = deactivation;
        this.cleanup = cleanup;
        this.scheduler = scheduler;
        this.clock = clock;
        this.mailboxes = new Mailboxes<>(scheduler);
        retention.listen(this::onRetentionChange);
    }

    /** Goes on with the releases that were under way, and gives the restart counter that each peer last had. */
    Map<IpAddress, Integer> recover() {
        Map<IpAddress, Integer> counters = new HashMap<>();
        peers.loadAll().forEach((sgsn, peer) -> {
            counters.put(IpAddress.of(sgsn), peer.restartCounter());
            if (!peer.lost().isEmpty()) {
                storeAndRelease(IpAddress.of(sgsn), peer);
            }
        });
        return counters;
    }

    /** @param pathTimeout how long an SGSN keeps its contexts once it has stopped answering */
    void start(Duration echoInterval, Duration pathTimeout) {
        scheduler.every(echoInterval, () -> {
            Set<IpAddress> sgsns = connections.all().stream()
                    .map(connection -> connection.sgsn().address())
                    .collect(Collectors.toSet());
            silentSince.keySet().retainAll(sgsns);
            sgsns.forEach(sgsn -> Futures.detach(
                    endpoint.echo(sgsn).thenRun(() -> onHeard(sgsn)),
                    failure -> onSilence(sgsn, pathTimeout, failure)));
        });
    }

    /** A UE that has activated its address at another gateway no longer has the context that it had here. */
    private void onRetentionChange(@Nullable RetainedAddress before, @Nullable RetainedAddress after) {
        if (after != null && after.visited() != null) {
            connections
                    .byAddress(after.claim().apn(), after.address())
                    .ifPresent(left -> cleanup.run(left, () -> deactivation.releaseIf(left.teid(), any -> true)));
        }
    }

    /** Releases the contexts of a tunnel that its far end, an SGSN or another gateway, does not know. */
    void onErrorIndication(TunnelEnd unknown) {
        Futures.detach(
                retention.onErrorIndication(
                        unknown, endpoint.settings().waitTime().multipliedBy(2)),
                failure -> {});
        for (Teid context : connections.sendingTo(unknown)) {
            connections.byDataTeid(context).ifPresent(connection -> {
                trace.note(connection, "a context is released", "its SGSN does not know tunnel " + unknown.teid());
                Predicate<PdpContext> isLost = lost ->
                        lost.teid().equals(context) && lost.downlinkEnd().equals(unknown);
                cleanup.run(connection, () -> deactivation.releaseInMailbox(connection.teid(), isLost));
            });
        }
    }

    /** Stores an SGSN's restart counter. After a restart, its connections up to this moment are released. */
    void onRecovery(IpAddress sgsn, int restartCounter, boolean restarted) {
        List<Teid> lost = restarted ? servedBy(sgsn) : List.of();
        if (restarted) {
            commons.retireTunnelsTo(sgsn);
            log.warn("{} has restarted, and loses {} connections", sgsn, lost.size());
        }
        storeAndRelease(sgsn, new Peer(restartCounter, lost));
    }

    /** Removes a context whose Create the SGSN has withdrawn. It queues behind that Create. */
    CompletableFuture<Void> onWithdrawal(Extension.Withdrawal withdrawn, IpAddress sgsn) {
        Nsapi nsapi = withdrawn.nsapi();
        Predicate<PdnConnection> isMeant = connection -> {
            PdpContext context = connection.require(nsapi);
            return context.sgsn().teid().equals(withdrawn.data())
                    && connection.controlOf(context).sgsn().address().equals(sgsn);
        };
        return connections.inMailbox(
                withdrawn.imsi(),
                () -> connections
                        .byContext(withdrawn.imsi(), nsapi)
                        .filter(isMeant)
                        .map(connection -> deactivation.discard(connection, nsapi))
                        .orElseGet(Futures::done));
    }

    private void onHeard(IpAddress sgsn) {
        if (silentSince.remove(sgsn) != null) {
            log.info("The path to {} is up again", sgsn);
        }
    }

    private void onSilence(IpAddress sgsn, Duration pathTimeout, Throwable failure) {
        Instant since = silentSince.putIfAbsent(sgsn, clock.instant());
        if (since == null) {
            log.warn("The path to {} is down: {}", sgsn, Futures.describe(failure));
        } else if (clock.instant().isAfter(since.plus(pathTimeout)) && silentSince.remove(sgsn, since)) {
            List<Teid> lost = servedBy(sgsn);
            log.warn("{} has been silent since {}, and loses {} connections", sgsn, since, lost.size());
            cleanup.run(sgsn, () -> release(sgsn, lost, "has stopped answering"));
        }
    }

    private void storeAndRelease(IpAddress sgsn, Peer peer) {
        String key = sgsn.toString();
        Supplier<CompletableFuture<Void>> releaseLost = () -> release(sgsn, peer.lost(), "has restarted")
                .thenCompose(released -> peers.put(key, new Peer(peer.restartCounter(), List.of())));
        Supplier<CompletableFuture<Void>> both = () ->
                peers.put(key, peer).thenCompose(stored -> peer.lost().isEmpty() ? Futures.done() : releaseLost.get());
        cleanup.run(sgsn, () -> mailboxes.submit(sgsn, both));
    }

    /** Releases an SGSN's lost connections, apart from those whose UE has moved to another SGSN meanwhile. */
    private CompletableFuture<Void> release(IpAddress sgsn, List<Teid> lost, String reason) {
        return Futures.inSequence(
                Iterables.partition(lost, AT_ONCE),
                some -> Futures.all(some.stream()
                        .map(teid -> deactivation.releaseIf(teid, connection -> {
                            boolean stayed = connection.sgsn().address().equals(sgsn);
                            if (stayed) {
                                trace.note(connection, "its contexts are released", "SGSN " + sgsn + " " + reason);
                            }
                            return stayed;
                        }))
                        .toList()));
    }

    private List<Teid> servedBy(IpAddress sgsn) {
        return connections.all().stream()
                .filter(connection -> connection.sgsn().address().equals(sgsn))
                .map(PdnConnection::teid)
                .toList();
    }
}
