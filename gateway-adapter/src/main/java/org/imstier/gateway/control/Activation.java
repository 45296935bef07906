package org.imstier.gateway.control;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.id.Nsapi;
import org.imstier.common.net.IpAddress;
import org.imstier.diameter.gx.BearerEvent;
import org.imstier.gateway.apn.AccessPoint;
import org.imstier.gateway.apn.AccessPoints;
import org.imstier.gateway.context.Connections;
import org.imstier.gateway.context.NetworkRequests;
import org.imstier.gateway.context.PdnConnection;
import org.imstier.gateway.context.PdpContext;
import org.imstier.gateway.context.RequestedBearer;
import org.imstier.gateway.policy.DecisionTft;
import org.imstier.gateway.policy.GxClient;
import org.imstier.gateway.policy.PresentedTokens;
import org.imstier.gateway.policy.QosLimits;
import org.imstier.gateway.policy.TokenScreen;
import org.imstier.gtp.codec.Cause;
import org.imstier.gtp.codec.GtpException;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.codec.IeType;
import org.imstier.gtp.codec.Teid;
import org.imstier.gtp.element.EndUserAddress;
import org.imstier.gtp.element.ProtocolConfigurationOptions;
import org.imstier.gtp.qos.QosProfile;
import org.imstier.gtp.tunnel.Acceptance;
import org.imstier.gtp.tunnel.BearerControl;
import org.imstier.gtp.tunnel.CorrelationId;
import org.imstier.gtp.tunnel.CreateRequest;
import org.imstier.gtp.tunnel.RequestedContext;
import org.imstier.policy.binding.BindingMode;
import org.imstier.policy.decision.Decision;
import org.imstier.service.link.MasterLink;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Creates contexts. One is accepted only when the PDF knows of it and it is stored; a failure undoes every step. */
public final class Activation {
    private static final Logger log = LoggerFactory.getLogger(Activation.class);

    private final IpAddress gateway;
    private final Connections connections;
    private final AccessPoints accessPoints;
    private final TokenScreen screen;
    private final GxClient gx;
    private final Deactivation deactivation;
    private final SgsnNotifier notifier;

    public Activation(
            IpAddress gateway,
            Connections connections,
            AccessPoints accessPoints,
            TokenScreen screen,
            GxClient gx,
            Deactivation deactivation,
            SgsnNotifier notifier) {
        this.notifier = notifier;
        this.gateway = gateway;
        this.connections = connections;
        this.accessPoints = accessPoints;
        this.screen = screen;
        this.gx = gx;
        this.deactivation = deactivation;
    }

    CompletableFuture<GtpMessage> create(Teid teid, CreateRequest request) {
        if (request instanceof CreateRequest.Secondary secondary) {
            return connections.inTurn(teid, connection -> createSecondary(connection, secondary));
        }
        CreateRequest.Primary primary = (CreateRequest.Primary) request;
        AccessPoint accessPoint = accessPoints.get(primary.apn());
        TokenScreen.refuseOnPrimary(screen.screen(primary.context()));
        if (primary.context().sgsn().controlTeid() == null) {
            throw new GtpException(Cause.MANDATORY_IE_MISSING, IeType.TEID_CONTROL_PLANE + " is missing");
        }
        return connections.inTurn(
                primary.imsi(),
                () -> dropStale(teid, primary).thenCompose(dropped -> createPrimary(accessPoint, primary)));
    }

    /** An SGSN that starts afresh with a live NSAPI has forgotten that context (TS 29.060 7.3.1). */
    private CompletableFuture<Void> dropStale(Teid teid, CreateRequest.Primary request) {
        Nsapi nsapi = request.context().nsapi();
        PdnConnection stale = connections.byContext(request.imsi(), nsapi).orElse(null);
        if (stale == null) {
            return Futures.done();
        }
        if (!teid.equals(Teid.NONE)) {
            throw nsapiInUse(nsapi);
        }
        PdpContext context = stale.require(nsapi);
        return context.primary() ? deactivation.release(stale) : deactivation.release(stale, context);
    }

    private CompletableFuture<GtpMessage> createPrimary(AccessPoint accessPoint, CreateRequest.Primary request) {
        RequestedContext requested = request.context();
        PdpContext context = Contexts.limited(
                Contexts.asRequested(requested, true, connections.unusedTeid(), List.of()),
                Optional.empty(),
                accessPoint);
        PdnConnection connection = new PdnConnection(
                connections.unusedTeid(),
                request.imsi(),
                accessPoint.allocate(request.address()),
                requested.sgsn().control(Teid.NONE),
                gx.newSession(),
                0,
                List.of(context),
                NetworkRequests.NOT_ALLOWED);
        CompletableFuture<PdnConnection> created = Futures.attempt(
                        () -> gx.open(connection, request.msisdn(), context, request.takesRequests()))
                .thenApply(allowed -> allowed ? connection.with(NetworkRequests.ALLOWED) : connection)
                .thenCompose(opened -> connections.save(opened).thenApply(saved -> opened));
        return Futures.undoingOnFailure(created, failure -> undo(connection, failure))
                .thenApply(stored -> {
                    log.info("{}: created primary context {}", stored, context.nsapi());
                    return accept(request, accessPoint, stored, context);
                });
    }

    /** Only an SGSN and a UE that have raised the question are told the bearer control mode. */
    private GtpMessage accept(
            CreateRequest.Primary request, AccessPoint accessPoint, PdnConnection connection, PdpContext context) {
        BearerControl mode = connection.requests().allowed() ? BearerControl.MS_AND_NETWORK : BearerControl.MS_ONLY;
        ProtocolConfigurationOptions options = ProtocolConfigurationOptions.ofPCscfs(accessPoint.pCscfs());
        GtpMessage response = new Acceptance(
                        request.address().isDualStack()
                                ? Cause.NEW_PDP_TYPE_DUE_TO_NETWORK_PREFERENCE
                                : Cause.REQUEST_ACCEPTED,
                        Contexts.gatewayEnds(gateway, connection, context),
                        context.chargingId(),
                        context.qos(),
                        EndUserAddress.ofIpv4(connection.access().address()),
                        request.takesRequests() ? options.with(mode.toOption()) : options)
                .toCreateResponse(connection.sgsn().teid());
        return request.takesRequests() ? mode.addTo(response) : response;
    }

    private CompletableFuture<Void> undo(PdnConnection connection, Throwable failure) {
        accessPoints.release(connection.access());
        if (MasterLink.mayHaveTakenEffect(failure)) {
            inBackground(connection, gx.close(connection).thenCompose(closed -> connections.remove(connection)));
        }
        return Futures.done();
    }

    private CompletableFuture<GtpMessage> createSecondary(PdnConnection current, CreateRequest.Secondary request) {
        RequestedContext requested = request.context();
        current.require(request.linked());
        if (connections.byContext(current.imsi(), requested.nsapi()).isPresent()) {
            throw nsapiInUse(requested.nsapi());
        }
        CorrelationId correlation = request.correlation();
        if (correlation != null) {
            return createRequested(current, requested, correlation);
        }
        AccessPoint accessPoint = accessPoints.get(current.access().apn());
        PresentedTokens tokens = screen.screen(requested);
        PdpContext asked = Contexts.asRequested(requested, false, connections.unusedTeid(), List.of());
        if (tokens.isEmpty()) {
            Contexts.checkOneDefault(current, asked);
        }
        PdnConnection connection = connections.nextRequest(current).servedBy(requested.sgsn());
        CompletableFuture<PdpContext> created = gx.report(
                        connection, BearerEvent.Operation.ESTABLISHMENT, asked, tokens)
                .thenApply(decision -> Contexts.limited(asked, decision, accessPoint))
                .thenCompose(
                        context -> connections.save(connection.with(context)).thenApply(saved -> context));
        return Futures.undoingOnFailure(created, failure -> undo(connection, asked, failure))
                .thenApply(context -> {
                    log.info("{}: created secondary context {}", connection, context.nsapi());
                    return Contexts.acceptance(gateway, connection, context)
                            .toCreateResponse(connection.sgsn().teid());
                });
    }

    /**
     * The context that the network asked for. A failure leaves the request open, and {@link NetworkActivation} then
     * gives it up.
     */
    private CompletableFuture<GtpMessage> createRequested(
            PdnConnection current, RequestedContext requested, CorrelationId correlation) {
        RequestedBearer bearer = current.requests()
                .find(correlation)
                .orElseThrow(() -> new GtpException(
                        Cause.INVALID_CORRELATION_ID, "no request has Correlation-ID " + correlation.value()));
        Decision decision = bearer.decision();
        boolean sameQos = decision.qos().equals(bearer.askedQos());
        QosProfile qos = sameQos
                ? QosLimits.lower(requested.qos(), decision.qos())
                : QosLimits.follow(requested.qos(), decision.qos());
        PdpContext context = Contexts.asRequested(requested, false, connections.unusedTeid(), List.of())
                .governedBy(decision, qos)
                .requestedAs(bearer.bearer(), DecisionTft.filtersOf(decision, current.filtersBeside(bearer.bearer())));
        PdnConnection connection = connections.nextRequest(current).servedBy(requested.sgsn());
        return gx.report(
                        connection,
                        BearerEvent.Operation.ESTABLISHMENT,
                        context,
                        new PresentedTokens(BindingMode.ADD, List.of()))
                .thenCompose(none -> connections.save(
                        connection.with(context).with(connection.requests().without(bearer.bearer()))))
                .thenApply(saved -> {
                    log.info("{}: created secondary context {} for the network", connection, context.nsapi());
                    if (!sameQos || !context.filters().equals(bearer.filters())) {
                        notifier.updateOnceCreated(context.teid());
                    }
                    // An acceptance cannot raise what was asked for. The Update that follows does.
                    PdpContext accepted = context.withQos(QosLimits.lower(requested.qos(), decision.qos()));
                    return Contexts.acceptance(gateway, connection, accepted)
                            .toCreateResponse(connection.sgsn().teid());
                });
    }

    private CompletableFuture<Void> undo(PdnConnection connection, PdpContext context, Throwable failure) {
        if (MasterLink.mayHaveTakenEffect(failure)) {
            inBackground(connection, gx.reportRelease(connections.nextRequest(connection), context));
        }
        return Futures.done();
    }

    /** The SGSN has waited out one time limit already, and is not made to wait for a second. */
    private static void inBackground(PdnConnection connection, CompletableFuture<Void> undoing) {
        Futures.detach(
                undoing,
                failure ->
                        log.warn("{}: a failed activation was not undone: {}", connection, Futures.describe(failure)));
    }

    private static GtpException nsapiInUse(Nsapi nsapi) {
        return new GtpException(Cause.MANDATORY_IE_INCORRECT, "NSAPI " + nsapi + " is in use");
    }
}
