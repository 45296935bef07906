package org.imstier.gateway.control;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.imstier.common.concurrent.Batches;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.gateway.context.Connections;
import org.imstier.gateway.context.ControlTunnel;
import org.imstier.gateway.context.PdnConnection;
import org.imstier.gateway.context.PdpContext;
import org.imstier.gateway.policy.DecisionTft;
import org.imstier.gtp.codec.Cause;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.codec.Teid;
import org.imstier.gtp.path.ControlEndpoint;
import org.imstier.gtp.tunnel.DeleteRequest;
import org.imstier.gtp.tunnel.GgsnUpdateRequest;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tells the SGSN what a pushed decision has done to a context. The gateway enforces it whatever the SGSN answers. */
public final class SgsnNotifier {
    private static final Logger log = LoggerFactory.getLogger(SgsnNotifier.class);

    /** An SGSN that got the Update before the acceptance of its Create would say that it has no such context. */
    private static final Duration CREATION_PAUSE = Duration.ofMillis(200);

    private final ControlEndpoint endpoint;
    private final Scheduler scheduler;
    private final Connections connections;
    private final Deactivation deactivation;
    /**
     * One Update at a time per context, or the retransmission of an older one could arrive last. The changes that come
     * meanwhile share the next, which carries the context as it is by then.
     */
    private final Batches<Teid, Teid> updates;

    public SgsnNotifier(
            ControlEndpoint endpoint, Connections connections, Deactivation deactivation, Scheduler scheduler) {
        this.scheduler = scheduler;
        this.endpoint = endpoint;
        this.connections = connections;
        this.deactivation = deactivation;
        this.updates = new Batches<>(scheduler, (dataTeid, changes) -> sendUpdate(dataTeid));
    }

    void update(Teid dataTeid) {
        Futures.detach(
                updates.add(dataTeid, dataTeid),
                failure -> log.warn("The SGSN of tunnel {} was not updated: {}", dataTeid, Futures.describe(failure)));
    }

    void updateOnceCreated(Teid dataTeid) {
        scheduler.after(CREATION_PAUSE, () -> update(dataTeid));
    }

    /** @param connection as it was with the context still in it */
    void delete(PdnConnection connection, PdpContext context) {
        delete(
                connection,
                context,
                connection
                                .contextsUnder(connection.controlOf(context).gateway())
                                .size()
                        == 1);
    }

    void deleteAll(PdnConnection connection) {
        connection.contexts().stream()
                .collect(Collectors.toMap(connection::controlOf, context -> context, (first, later) -> first))
                .values()
                .forEach(context -> delete(connection, context, true));
    }

    private void delete(PdnConnection connection, PdpContext context, boolean teardown) {
        Futures.detach(
                send(new DeleteRequest(context.nsapi(), teardown)::toMessage, connection.controlOf(context)),
                failure ->
                        log.warn("{}: the SGSN did not confirm a deletion: {}", connection, Futures.describe(failure)));
    }

    private CompletableFuture<Void> sendUpdate(Teid dataTeid) {

        PdnConnection connection = connections.byDataTeid(dataTeid).orElse(null);
        PdpContext context =
                connection == null ? null : connection.context(dataTeid).orElse(null);
        if (connection == null || context == null) {
            return Futures.done();
        }
        GgsnUpdateRequest request = new GgsnUpdateRequest(
                context.nsapi(),
                context.qos(),
                context.requestedAs() == null ? null : DecisionTft.creating(context.filters()));
        return send(request::toMessage, connection.controlOf(context))
                .thenCompose(response -> onResponse(connection, context, response.cause()));
    }

    private CompletableFuture<Void> onResponse(PdnConnection connection, PdpContext sent, Cause cause) {
        if (!cause.isAcceptance()) {
            log.warn("{}: the SGSN refused the update of context {} with {}", connection, sent.nsapi(), cause);
        }
        if (cause.equals(Cause.NON_EXISTENT)) {
            // TS 29.060 7.3.4: the SGSN has lost the context, so it goes here too.
            return connections.inTurn(
                    connection.teid(),
                    current -> current.context(sent.teid())
                            .map(context -> deactivation.release(current, context))
                            .orElseGet(Futures::done));
        }
        // The SGSN's own Update may have crossed this one, and then it holds the older QoS.
        connections
                .byDataTeid(sent.teid())
                .flatMap(current -> current.context(sent.teid()))
                .filter(context -> !context.qos().equals(sent.qos()))
                .ifPresent(context -> update(context.teid()));
        return Futures.done();
    }

    private CompletableFuture<GtpMessage> send(Function<Teid, GtpMessage> request, ControlTunnel control) {
        return endpoint.request(
                request.apply(control.sgsn().teid()), control.sgsn().address().withPort(ControlEndpoint.PORT));
    }
}
