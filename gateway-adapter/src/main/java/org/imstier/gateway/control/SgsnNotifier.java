package org.imstier.gateway.control;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.imstier.common.concurrent.Batches;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.monitor.Logs;
import org.imstier.gateway.context.ControlTunnel;
import org.imstier.gateway.context.PdnConnection;
import org.imstier.gateway.context.PdnConnections;
import org.imstier.gateway.context.PdpContext;
import org.imstier.gateway.policy.DecisionTft;
import org.imstier.gateway.storage.Records;
import org.imstier.gateway.storage.Storage;
import org.imstier.gateway.trace.GtpTrace;
import org.imstier.gtp.codec.Cause;
import org.imstier.gtp.codec.GtpException;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.codec.Teid;
import org.imstier.gtp.element.EndUserAddress;
import org.imstier.gtp.path.ControlEndpoint;
import org.imstier.gtp.tunnel.DeleteRequest;
import org.imstier.gtp.tunnel.GgsnUpdateRequest;
import org.imstier.gtp.tunnel.TunnelEnd;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tells the SGSN what a pushed decision has done to a context. The gateway enforces it whatever the SGSN answers. */
final class SgsnNotifier {
    private static final Logger log = LoggerFactory.getLogger(SgsnNotifier.class);

    /** The wait after an acceptance. If an Update or a packet overtook that, the SGSN would refuse it. */
    static final Duration CREATION_PAUSE = Duration.ofMillis(200);

    private final Records<PendingNotice> notices;
    private final ControlEndpoint endpoint;
    private final GtpTrace trace;
    private final Scheduler scheduler;
    private final PdnConnections connections;
    private final Deactivation deactivation;
    /**
     * One Update at a time per context, or the retransmission of an older one could arrive last. The changes that come
     * meanwhile share the next, which carries the context as it is by then.
     */
    private final Batches<Teid, PendingNotice> updates;

    SgsnNotifier(
            DiameterIdentity gateway,
            Storage storage,
            ControlEndpoint endpoint,
            PdnConnections connections,
            Deactivation deactivation,
            GtpTrace trace,
            Scheduler scheduler) {
        this.trace = trace;
        this.notices = storage.table("notices:" + gateway, PendingNotice.class);
        this.scheduler = scheduler;
        this.endpoint = endpoint;
        this.connections = connections;
        this.deactivation = deactivation;
        this.updates = new Batches<>(
                scheduler, (dataTeid, due) -> sendUpdate(dataTeid, due.stream().anyMatch(PendingNotice::withAddress)));
    }

    /** Sends what was still due when the gateway stopped. */
    void resume() {
        notices.loadAll().forEach(this::send);
    }

    /** Runs {@code change}, and then sends the SGSN an Update with the context as it is by then. */
    CompletableFuture<Void> updating(PdpContext context, Supplier<CompletableFuture<Void>> change) {
        return notifying(List.of(new PendingNotice(context.teid(), null, false)), Duration.ZERO, change);
    }

    CompletableFuture<Void> updatingOnceCreated(PdpContext context, Supplier<CompletableFuture<Void>> creation) {
        return notifying(List.of(new PendingNotice(context.teid(), null, false)), CREATION_PAUSE, creation);
    }

    /** Sends the address that the acceptance left out. If the SGSN does not take it, the connection goes. */
    CompletableFuture<Void> assignAddress(PdnConnection created) {
        String key = UUID.randomUUID().toString();
        PendingNotice notice = new PendingNotice(created.contexts().get(0).teid(), null, true);
        return Futures.undoingOnFailure(
                notices.put(key, notice)
                        .thenCompose(stored -> scheduler.pause(CREATION_PAUSE))
                        .thenCompose(paused -> send(key, notice)),
                failure -> connections.inMailbox(created.teid(), this::release));
    }

    /** Removes a context whose end the PDF has decided. */
    CompletableFuture<Void> revoke(PdnConnection connection, PdpContext context) {
        boolean last = connection
                        .contextsUnder(connection.controlOf(context).gateway())
                        .size()
                == 1;
        trace.sending(
                connection, new DeleteRequest(context.nsapi(), last).toMessage(Teid.NONE), "the PDF has revoked it");
        return notifying(
                List.of(deletion(connection, context, last)),
                Duration.ZERO,
                () -> deactivation.releaseRevoked(connection, context));
    }

    CompletableFuture<Void> release(PdnConnection connection) {
        Map<ControlTunnel, PendingNotice> deletions = new HashMap<>();
        for (PdpContext context : connection.contexts()) {
            deletions.putIfAbsent(connection.controlOf(context), deletion(connection, context, true));
        }
        return notifying(deletions.values(), Duration.ZERO, () -> deactivation.release(connection));
    }

    private static PendingNotice deletion(PdnConnection connection, PdpContext context, boolean teardown) {
        return new PendingNotice(
                context.teid(),
                new PendingNotice.Deletion(connection.controlOf(context), context.nsapi(), teardown),
                false);
    }

    /**
     * Stores notices, runs the change, and sends them. If the change fails, the SGSN hears nothing. The change does not
     * wait for the notices, so that both share a round trip: a notice is stored only so that a restart does not lose
     * it.
     */
    private CompletableFuture<Void> notifying(
            Collection<PendingNotice> due, Duration pause, Supplier<CompletableFuture<Void>> change) {
        Map<String, PendingNotice> keyed = new LinkedHashMap<>();
        List<CompletableFuture<Void>> stored = new ArrayList<>();
        for (PendingNotice notice : due) {
            String key = UUID.randomUUID().toString();
            keyed.put(key, notice);
            stored.add(notices.put(key, notice).exceptionally(failure -> {
                log.debug("A notice is only in memory: {}", Futures.describe(failure));
                return null;
            }));
        }
        return Futures.attempt(change)
                .thenCombine(Futures.all(stored), (changed, noted) -> noted)
                .thenAccept(noted -> {})
                .whenComplete((changed, failure) -> scheduler.after(
                        pause,
                        () -> keyed.forEach((key, notice) -> {
                            // A removal can fail after its context has gone, so a Delete is judged when it is sent.
                            if (failure == null || notice.deletion() != null) {
                                send(key, notice);
                            } else {
                                forget(completedFuture(key));
                            }
                        })));
    }

    private void forget(CompletableFuture<String> key) {
        Futures.detach(
                key.thenCompose(notices::remove),
                failure -> log.info("A notice stays until the next start: {}", Futures.describe(failure)));
    }

    @CanIgnoreReturnValue
    private CompletableFuture<Void> send(String key, PendingNotice notice) {
        PendingNotice.Deletion deletion = notice.deletion();
        CompletableFuture<?> answered;
        if (deletion == null) {
            answered = updates.add(notice.context(), notice);
        } else if (connections
                .byControlTeid(deletion.control().gateway())
                .flatMap(connection -> connection.context(deletion.nsapi()))
                .isEmpty()) {
            // Otherwise the removal has failed, or the NSAPI names a newer context by now.
            TunnelEnd sgsn = deletion.control().sgsn();
            answered = endpoint.request(
                    new DeleteRequest(deletion.nsapi(), deletion.teardown()).toMessage(sgsn.teid()), sgsn.address());
        } else {
            answered = Futures.done();
        }
        Futures.detach(answered, failure -> {
            Object subscriber = connections
                    .byDataTeid(notice.context())
                    .map(Object::toString)
                    .orElse("gone");
            Logs.about(subscriber, log.atWarn())
                    .log(
                            "The SGSN of tunnel {} has not confirmed a change: {}",
                            notice.context(),
                            Futures.describe(failure));
        });
        forget(answered.handle((response, failure) -> key));
        return answered.thenAccept(response -> {});
    }

    private CompletableFuture<Void> sendUpdate(Teid dataTeid, boolean withAddress) {

        PdnConnection connection = connections.byDataTeid(dataTeid).orElse(null);
        PdpContext context =
                connection == null ? null : connection.context(dataTeid).orElse(null);
        if (connection == null || context == null) {
            return Futures.done();
        }
        GgsnUpdateRequest request = new GgsnUpdateRequest(
                context.nsapi(),
                context.qos(),
                context.requestedAs() == null ? null : DecisionTft.creating(context.filters()),
                withAddress ? EndUserAddress.of(connection.access().addresses()) : null);
        TunnelEnd sgsn = connection.controlOf(context).sgsn();
        GtpMessage message = request.toMessage(sgsn.teid());
        CompletableFuture<GtpMessage> sent = endpoint.request(message, sgsn.address());
        trace.sending(
                connection,
                message,
                withAddress ? "the UE gets its remembered address" : "its decision has changed",
                sent);
        return sent.thenApply(GtpMessage::cause)
                .thenCompose(cause -> withAddress && !cause.isAcceptance()
                        ? failedFuture(new GtpException(cause, "it has refused the address with " + cause))
                        : onResponse(connection, context, cause));
    }

    private CompletableFuture<Void> onResponse(PdnConnection connection, PdpContext sent, Cause cause) {

        if (cause.equals(Cause.NON_EXISTENT)) {
            // TS 29.060 7.3.4: the SGSN has lost the context, so it goes here too, unless it has moved to another.
            return connections.inMailbox(
                    connection.teid(),
                    current -> current.context(sent.teid())
                            .filter(context -> current.controlOf(context).equals(connection.controlOf(sent)))
                            .map(context -> deactivation.release(current, context))
                            .orElseGet(Futures::done));
        }
        // The SGSN's own Update may have crossed this one, and then it holds the older QoS.
        return connections
                .byDataTeid(sent.teid())
                .flatMap(current -> current.context(sent.teid()))
                .filter(context -> !context.qos().equals(sent.qos()))
                .map(context -> updating(context, Futures::done))
                .orElseGet(Futures::done);
    }
}
