package org.imstier.gateway.context;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Sets;
import java.security.SecureRandom;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Mailboxes;
import org.imstier.common.id.Apn;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.Imsi;
import org.imstier.common.id.Nsapi;
import org.imstier.common.id.SessionId;
import org.imstier.common.net.IpAddress;
import org.imstier.gateway.storage.Records;
import org.imstier.gateway.storage.Storage;
import org.imstier.gtp.codec.Cause;
import org.imstier.gtp.codec.GtpException;
import org.imstier.gtp.codec.Teid;
import org.imstier.gtp.tunnel.TunnelEnd;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The gateway's PDN connections. A change is written to Redis before it shows in memory, and is made only in the UE's
 * mailbox, which runs one task of an IMSI at a time. Anyone may read, without a lock and without Redis.
 */
public final class PdnConnections {
    private static final Logger log = LoggerFactory.getLogger(PdnConnections.class);

    private final Records<PdnConnection> table;
    private final CommonContexts commons;
    private final Mailboxes<Imsi> mailboxes;
    private final SecureRandom random = new SecureRandom();

    private final Map<Teid, PdnConnection> byControlTeid = new ConcurrentHashMap<>();
    // The other indexes lead to a control TEID.
    private final Map<Teid, Teid> byDataTeid = new ConcurrentHashMap<>();
    private final Map<ApnAddress, Teid> byAddress = new ConcurrentHashMap<>();
    private final Map<Teid, Teid> byMemberControlTeid = new ConcurrentHashMap<>();
    private final Map<SessionId, Teid> bySession = new ConcurrentHashMap<>();
    private final Map<ContextName, Teid> byName = new ConcurrentHashMap<>();

    /** Leads to the TEIDs that name contexts, of which a shared tunnel has several. Immutable sets are the smallest. */
    private final Map<TunnelEnd, Set<Teid>> byDownlinkEnd = new ConcurrentHashMap<>();

    /** Of the connections that somebody has asked one for. */
    private final Map<Teid, Revision> revisions = new ConcurrentHashMap<>();

    private final Set<Teid> recovered = ConcurrentHashMap.newKeySet();
    private final Set<SessionId> opening = ConcurrentHashMap.newKeySet();

    private record ContextName(Imsi imsi, Nsapi nsapi) {}

    public PdnConnections(DiameterIdentity gateway, CommonContexts commons, Storage storage, Executor executor) {
        this.commons = commons;
        this.table = storage.table("connections:" + gateway, PdnConnection.class);
        this.mailboxes = new Mailboxes<>(executor);
    }

    /** Loads what this gateway had when it last ran. */
    public void recover() {
        Collection<PdnConnection> stored = table.loadAll().values();
        stored.forEach(this::index);
        stored.stream()
                .flatMap(connection -> connection.contexts().stream())
                .filter(context -> !context.primary())
                .forEach(context -> recovered.add(context.teid()));
        log.info("Recovered {} connections", stored.size());
    }

    /** Runs a task in the UE's mailbox: after the earlier tasks of that IMSI have completed. */
    public <T> CompletableFuture<T> inMailbox(Imsi imsi, Supplier<CompletableFuture<T>> task) {
        return mailboxes.submit(imsi, task);
    }

    /** Runs a task in the UE's mailbox on the connection as it is by then, or fails with NON_EXISTENT. */
    public <T> CompletableFuture<T> inMailbox(Teid controlTeid, Function<PdnConnection, CompletableFuture<T>> task) {
        return Futures.attempt(() -> inMailbox(require(controlTeid).imsi(), () -> task.apply(require(controlTeid))));
    }

    public Optional<PdnConnection> byControlTeid(Teid teid) {
        return Optional.ofNullable(byControlTeid.get(byMemberControlTeid.getOrDefault(teid, teid)));
    }

    public Collection<PdnConnection> all() {
        return Collections.unmodifiableCollection(byControlTeid.values());
    }

    public List<PdnConnection> of(Imsi imsi) {
        return IntStream.rangeClosed(0, Nsapi.MAX)
                .mapToObj(nsapi -> byContext(imsi, new Nsapi(nsapi)))
                .flatMap(Optional::stream)
                .distinct()
                .toList();
    }

    public Optional<PdnConnection> byDataTeid(Teid teid) {
        return follow(byDataTeid.get(teid));
    }

    public Optional<PdnConnection> byAddress(Apn apn, IpAddress address) {
        return follow(byAddress.get(ApnAddress.of(apn, address)));
    }

    public boolean has(ApnAddress address) {
        return byAddress.containsKey(address);
    }

    public Optional<PdnConnection> bySession(SessionId session) {
        return follow(bySession.get(session));
    }

    public Optional<PdnConnection> byContext(Imsi imsi, Nsapi nsapi) {
        return follow(byName.get(new ContextName(imsi, nsapi)));
    }

    /** The revision of a connection that has been looked up. It may have ended already. */
    @SuppressWarnings("ReferenceEquality")
    public Revision revisionOf(PdnConnection connection) {
        Revision revision = revisions.computeIfAbsent(connection.teid(), teid -> new Revision(connection));
        // A change is indexed before it ends the revision, so one that this misses will end it.
        if (byControlTeid.get(connection.teid()) != connection || revision.connection() != connection) {
            revisions.remove(connection.teid(), revision);
            revision.end();
        }
        return revision;
    }

    /** Whether a secondary context predates this process, which has no cached response to its Create. */
    public boolean isRecovered(PdpContext context) {
        return recovered.contains(context.teid());
    }

    /** Counts a session as the gateway's own while it is being opened, before its connection is stored. */
    public <T> CompletableFuture<T> opening(SessionId session, Supplier<CompletableFuture<T>> work) {
        opening.add(session);
        return Futures.attempt(work).whenComplete((opened, failure) -> opening.remove(session));
    }

    public boolean isOpening(SessionId session) {
        return opening.contains(session) && !bySession.containsKey(session);
    }

    public boolean has(SessionId session) {
        return opening.contains(session) || bySession.containsKey(session);
    }

    /** The contexts whose downlink goes to that end. */
    public List<Teid> sendingTo(TunnelEnd end) {
        return List.copyOf(byDownlinkEnd.getOrDefault(end, Set.of()));
    }

    /** A TEID that is not in use. It is random, so that a tunnel cannot be found by counting. */
    public Teid unusedTeid() {
        while (true) {
            Teid teid = new Teid(random.nextLong(1, 1L << 32));
            if (byControlTeid(teid).isEmpty()
                    && !byDataTeid.containsKey(teid)
                    && commons.bySharedTeid(teid).isEmpty()) {
                return teid;
            }
        }
    }

    /** Spends a CC-Request-Number, whatever becomes of the request. The next save stores it. */
    public PdnConnection nextRequest(PdnConnection connection) {
        return requireNonNull(
                byControlTeid.computeIfPresent(connection.teid(), (teid, current) -> current.withNextRequestNumber()));
    }

    public CompletableFuture<Void> save(PdnConnection connection) {
        return table.put(connection.teid().toString(), connection).thenRun(() -> index(connection));
    }

    public CompletableFuture<Void> remove(PdnConnection connection) {
        Teid teid = connection.teid();
        return table.remove(teid.toString()).thenRun(() -> {
            byControlTeid.remove(teid);
            endRevision(teid);
            ApnAddress.allOf(connection.access()).forEach(key -> byAddress.remove(key, teid));
            bySession.remove(connection.session(), teid);
            connection.contexts().forEach(context -> unindex(connection, context));
        });
    }

    private void index(PdnConnection connection) {
        Teid teid = connection.teid();
        PdnConnection previous = byControlTeid.put(teid, connection);
        endRevision(teid);
        if (previous != null) {
            for (PdpContext old : previous.contexts()) {
                PdpContext current = connection.context(old.teid()).orElse(null);
                if (current == null) {
                    unindex(previous, old);
                } else if (!current.downlinkEnd().equals(old.downlinkEnd())) {
                    unindexDownlink(old);
                }
            }
        }
        for (ApnAddress address : ApnAddress.allOf(connection.access())) {
            Teid former = byAddress.put(address, teid);
            if (former != null && !former.equals(teid)) {
                endRevision(former);
            }
        }
        bySession.put(connection.session(), teid);
        for (PdpContext context : connection.contexts()) {
            byDataTeid.put(context.teid(), teid);
            byDownlinkEnd.merge(
                    context.downlinkEnd(),
                    Set.of(context.teid()),
                    (known, added) -> known.containsAll(added) ? known : Set.copyOf(Sets.union(known, added)));
            byName.put(new ContextName(connection.imsi(), context.nsapi()), teid);
            context.ownControl().ifPresent(control -> byMemberControlTeid.put(control.gateway(), teid));
            Optional.ofNullable(context.membership())
                    .ifPresent(membership -> commons.put(connection.session(), context, membership));
        }
    }

    private void unindex(PdnConnection connection, PdpContext context) {
        byDataTeid.remove(context.teid(), connection.teid());
        recovered.remove(context.teid());
        unindexDownlink(context);
        context.ownControl().ifPresent(control -> byMemberControlTeid.remove(control.gateway()));
        Optional.ofNullable(context.membership())
                .ifPresent(membership -> commons.leave(membership.common(), context.teid()));
        byName.remove(new ContextName(connection.imsi(), context.nsapi()), connection.teid());
    }

    private void unindexDownlink(PdpContext context) {
        byDownlinkEnd.computeIfPresent(context.downlinkEnd(), (end, known) -> {
            Set<Teid> rest = Sets.difference(known, Set.of(context.teid()));
            return rest.isEmpty() ? null : Set.copyOf(rest);
        });
    }

    private void endRevision(Teid teid) {
        Revision revision = revisions.remove(teid);
        if (revision != null) {
            revision.end();
        }
    }

    private Optional<PdnConnection> follow(@Nullable Teid controlTeid) {
        return Optional.ofNullable(controlTeid == null ? null : byControlTeid.get(controlTeid));
    }

    private PdnConnection require(Teid teid) {
        return byControlTeid(teid)
                .orElseThrow(() -> new GtpException(Cause.NON_EXISTENT, "no context has control TEID " + teid));
    }
}
