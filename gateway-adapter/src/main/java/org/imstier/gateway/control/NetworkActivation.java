package org.imstier.gateway.control;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.diameter.base.DiameterException;
import org.imstier.diameter.base.Result;
import org.imstier.diameter.gx.BearerDecision;
import org.imstier.diameter.gx.BearerId;
import org.imstier.gateway.context.NetworkRequests;
import org.imstier.gateway.context.PdnConnection;
import org.imstier.gateway.context.PdnConnections;
import org.imstier.gateway.context.PdpContext;
import org.imstier.gateway.context.RequestedBearer;
import org.imstier.gateway.policy.DecisionTft;
import org.imstier.gateway.policy.GxClient;
import org.imstier.gateway.policy.QosLimits;
import org.imstier.gateway.trace.GtpTrace;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.path.ControlEndpoint;
import org.imstier.gtp.tft.PacketFilter;
import org.imstier.gtp.tunnel.EvolvedArp;
import org.imstier.gtp.tunnel.InitiateRequest;
import org.imstier.policy.decision.Arp;
import org.imstier.policy.decision.AuthorizedQos;

/**
 * Asks a UE for the secondary context that a pushed decision needs (TS 23.060 9.2.2.3), and tells the PDF if none
 * comes.
 */
record NetworkActivation(
        ControlEndpoint endpoint,
        PdnConnections connections,
        GxClient gx,
        CleanupRetrier cleanup,
        GtpTrace trace,
        Scheduler scheduler) {

    /** How long to wait for the Create after the SGSN has accepted, since the two messages can cross. */
    private static final Duration GRACE = Duration.ofSeconds(10);

    /** Sends again the requests that were open when the gateway stopped, since they may not have left it. */
    void resume(PdnConnection recovered) {
        recovered.requests().open().forEach(requested -> ask(recovered, requested));
    }

    /** Takes a decision for a bearer that has no context yet. It runs in the UE's mailbox. */
    CompletableFuture<Void> decide(PdnConnection connection, BearerDecision pushed) {
        NetworkRequests requests = connection.requests();
        RequestedBearer open = requests.find(pushed.bearer()).orElse(null);
        if (open == null) {
            checkNew(requests, pushed);
        } else if (pushed.decision().version() <= open.decision().version()) {
            return Futures.done();
        }
        if (pushed.action() == BearerDecision.Action.REVOKE) {
            return connections.save(connection.with(requests.without(pushed.bearer())));
        }
        if (open != null) {
            return connections.save(connection.with(requests.updating(open, pushed.decision())));
        }
        List<PacketFilter> filters =
                DecisionTft.filtersOf(pushed.decision(), connection.filtersBeside(pushed.bearer()));
        PdnConnection asking = connection.with(requests.adding(pushed.bearer(), pushed.decision(), filters));
        return connections
                .save(asking)
                .thenRun(() ->
                        ask(asking, asking.requests().find(pushed.bearer()).orElseThrow()));
    }

    private static void checkNew(NetworkRequests requests, BearerDecision pushed) {
        if (pushed.action() != BearerDecision.Action.ESTABLISH) {
            throw new DiameterException(Result.PCC_RULE_EVENT, "bearer " + pushed.bearer() + " is unknown");
        }
        if (!requests.allowed() || requests.isFull()) {
            throw new DiameterException(
                    Result.PCC_RULE_EVENT,
                    requests.allowed()
                            ? "the UE is being asked for too many contexts"
                            : "the SGSN or the UE takes no requests for contexts");
        }
    }

    private void ask(PdnConnection connection, RequestedBearer requested) {
        PdpContext linked = connection.contexts().get(0);
        AuthorizedQos qos = requested.askedQos();
        Arp arp = qos.arp();
        InitiateRequest request = new InitiateRequest(
                linked.nsapi(),
                QosLimits.follow(linked.qos().asRelease99(), qos),
                DecisionTft.creating(requested.filters()),
                requested.correlation(),
                arp == null ? null : new EvolvedArp(arp.level(), arp.mayPreempt(), arp.preemptable()));
        GtpMessage message = request.toMessage(connection.sgsn().teid());
        CompletableFuture<GtpMessage> sent =
                endpoint.request(message, connection.sgsn().address());
        Consumer<String> giveUp = reason -> giveUp(connection, requested.bearer(), reason);
        trace.sending(connection, message, "the PDF has decided on bearer " + requested.bearer(), sent);
        Futures.detach(
                sent.thenAccept(response -> {
                    if (response.cause().isAcceptance()) {
                        scheduler.after(GRACE, () -> giveUp.accept("the SGSN accepted, but no activation followed"));
                    } else {
                        giveUp.accept("the SGSN answered with " + response.cause());
                    }
                }),
                failure -> giveUp.accept(Futures.describe(failure)));
    }

    /** Tells the PDF that a requested context has failed, unless it has come or was withdrawn meanwhile. */
    private void giveUp(PdnConnection connection, BearerId bearer, String reason) {
        cleanup.run(
                connection,
                () -> connections.inMailbox(connection.teid(), current -> {
                    if (current.requests().find(bearer).isEmpty()) {
                        return Futures.done();
                    }
                    trace.note(current, "a context that the network asked for has failed", reason);
                    PdnConnection reporting = connections.nextRequest(current);
                    PdnConnection withdrawn =
                            reporting.with(reporting.requests().without(bearer));
                    return gx.reportFailure(reporting, bearer).thenCompose(reported -> connections.save(withdrawn));
                }));
    }
}
