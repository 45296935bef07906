package org.imstier.gateway.control;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.id.Nsapi;
import org.imstier.common.monitor.Logs;
import org.imstier.gateway.context.ControlTunnel;
import org.imstier.gateway.context.PdnConnection;
import org.imstier.gateway.context.PdnConnections;
import org.imstier.gateway.context.PdpContext;
import org.imstier.gateway.policy.GxClient;
import org.imstier.gateway.retention.AddressAllocator;
import org.imstier.gtp.codec.Cause;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.codec.MessageType;
import org.imstier.gtp.codec.Teid;
import org.imstier.gtp.tunnel.DeleteRequest;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Removes contexts, and with the last of them the Gx session and the address. The PDF is told first: if the gateway
 * then dies, it recovers a context that can be deleted again, where the other order would leave a session that nobody
 * ends.
 */
record Deactivation(PdnConnections connections, AddressAllocator allocator, GxClient gx, CleanupRetrier cleanup) {
    private static final Logger log = LoggerFactory.getLogger(Deactivation.class);

    /** The SGSN forgets the context whatever the response is, so a deletion that fails is repeated. */
    CompletableFuture<Optional<GtpMessage>> delete(Teid teid, DeleteRequest request) {
        return connections.inMailbox(teid, connection -> {
            PdpContext context = connection.require(request.nsapi());
            ControlTunnel control = connection.controlOf(context);
            List<PdpContext> siblings = connection.contextsUnder(control.gateway());
            if (!request.teardown() && siblings.size() == 1 && context.membership() == null) {
                // The SGSN believes in another context, so a Create may be on its way (TS 29.060 7.3.5).
                Logs.about(connection, log.atInfo())
                        .log("Ignored a Delete of the last context that has no Teardown Ind");
                return completedFuture(Optional.empty());
            }
            GtpMessage accepted = GtpMessage.responseTo(
                    MessageType.DELETE_PDP_CONTEXT_REQUEST, control.sgsn().teid(), Cause.REQUEST_ACCEPTED);
            List<PdpContext> chosen = request.teardown() ? siblings : List.of(context);
            Predicate<PdpContext> isChosen =
                    left -> chosen.stream().anyMatch(one -> one.teid().equals(left.teid()));
            return cleanup.run(
                            connection,
                            () -> releaseEach(connection, chosen),
                            () -> releaseInMailbox(connection.teid(), isChosen))
                    .thenApply(released -> Optional.of(accepted));
        });
    }

    CompletableFuture<Void> releaseInMailbox(Teid connection, Predicate<PdpContext> chosen) {
        return connections.inMailbox(
                connection,
                current -> releaseEach(
                        current, current.contexts().stream().filter(chosen).toList()));
    }

    /** Releases a connection in its UE's mailbox, if it still exists and the condition holds. */
    CompletableFuture<Void> releaseIf(Teid teid, Predicate<PdnConnection> condition) {
        Supplier<CompletableFuture<Void>> release = () -> connections
                .byControlTeid(teid)
                .filter(condition)
                .map(this::release)
                .orElseGet(Futures::done);
        return connections
                .byControlTeid(teid)
                .map(found -> connections.inMailbox(found.imsi(), release))
                .orElseGet(Futures::done);
    }

    /** Removes a context that the SGSN never got. The caller must be in the UE's mailbox. */
    CompletableFuture<Void> discard(PdnConnection connection, Nsapi nsapi) {
        PdpContext context = connection.require(nsapi);
        Logs.about(connection, log.atInfo()).log("Context {} has come too late for its SGSN", nsapi);
        Function<PdnConnection, CompletableFuture<Void>> removal = current -> current.context(context.teid())
                .map(left -> isLast(current)
                        ? end(current, !left.primary())
                        : withdraw(connections.nextRequest(current), left))
                .orElseGet(Futures::done);
        return cleanup.run(
                connection, () -> removal.apply(connection), () -> connections.inMailbox(connection.teid(), removal));
    }

    /** Undoes a failed primary activation in the background, so that the SGSN's rejection does not wait. */
    void undo(PdnConnection neverCreated, boolean sessionMayBeOpen, boolean hasRetainedAddresses) {
        allocator.free(neverCreated.access());
        if (sessionMayBeOpen) {
            cleanup.run(
                    neverCreated, () -> gx.close(neverCreated).thenCompose(closed -> connections.remove(neverCreated)));
        }
        if (hasRetainedAddresses) {
            cleanup.run(
                    neverCreated,
                    () -> connections.inMailbox(neverCreated.imsi(), () -> allocator.onRelease(neverCreated, false)));
        }
    }

    /** Withdraws, at the PDF, a secondary context whose activation has failed. */
    void undo(PdnConnection connection, PdpContext neverCreated) {
        PdnConnection reporting = connections.nextRequest(connection);
        cleanup.run(connection, () -> gx.reportWithdrawal(reporting, neverCreated));
    }

    CompletableFuture<Void> release(PdnConnection connection) {
        return end(connection, true);
    }

    CompletableFuture<Void> release(PdnConnection connection, PdpContext context) {
        if (isLast(connection)) {
            return release(connection);
        }
        PdnConnection reporting = connections.nextRequest(connection);
        return gx.reportRelease(reporting, context).thenCompose(reported -> releaseRevoked(reporting, context));
    }

    /** Removes a context whose end the PDF already knows of. */
    CompletableFuture<Void> releaseRevoked(PdnConnection connection, PdpContext context) {
        return isLast(connection)
                ? release(connection)
                : connections
                        .save(connection.without(context))
                        .thenRun(() ->
                                Logs.about(connection, log.atDebug()).log("Released context {}", context.nsapi()));
    }

    private CompletableFuture<Void> withdraw(PdnConnection reporting, PdpContext context) {
        return gx.reportWithdrawal(reporting, context).thenCompose(reported -> releaseRevoked(reporting, context));
    }

    private CompletableFuture<Void> end(PdnConnection connection, boolean retainAddresses) {
        return CompletableFuture.allOf(gx.close(connection), allocator.onRelease(connection, retainAddresses))
                .thenCompose(ready -> connections.remove(connection))
                .thenRun(() -> {
                    allocator.free(connection.access());
                    Logs.about(connection, log.atDebug()).log("Released");
                });
    }

    private CompletableFuture<Void> releaseEach(PdnConnection connection, List<PdpContext> contexts) {
        if (contexts.size() == connection.contexts().size()) {
            return release(connection);
        }
        return Futures.inSequence(
                contexts,
                context -> release(connections.byControlTeid(connection.teid()).orElseThrow(), context));
    }

    private static boolean isLast(PdnConnection connection) {
        return connection.contexts().size() == 1;
    }
}
