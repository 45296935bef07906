package org.imstier.gateway.control;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.monitor.Logs;
import org.imstier.common.net.IpAddress;
import org.imstier.diameter.gx.BearerEvent;
import org.imstier.gateway.apn.AccessPoint;
import org.imstier.gateway.apn.AccessPoints;
import org.imstier.gateway.context.PdnConnection;
import org.imstier.gateway.context.PdnConnections;
import org.imstier.gateway.context.PdpContext;
import org.imstier.gateway.context.RequestedBearer;
import org.imstier.gateway.policy.DecisionTft;
import org.imstier.gateway.policy.GxClient;
import org.imstier.gateway.policy.PresentedTokens;
import org.imstier.gateway.policy.QosLimits;
import org.imstier.gtp.codec.Cause;
import org.imstier.gtp.codec.GtpException;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.element.EndUserAddress;
import org.imstier.gtp.path.Deadline;
import org.imstier.gtp.qos.QosProfile;
import org.imstier.gtp.tft.FilterRules;
import org.imstier.gtp.tunnel.CorrelationId;
import org.imstier.gtp.tunnel.RequestedContext;
import org.imstier.policy.decision.Decision;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Adds a context to an address that the UE holds. Its methods run in the UE's mailbox, and a failure undoes every step.
 */
record SecondaryActivation(
        IpAddress gateway,
        PdnConnections connections,
        AccessPoints accessPoints,
        GxClient gx,
        MemberAdmission members,
        SgsnNotifier notifier,
        Deactivation deactivation) {
    private static final Logger log = LoggerFactory.getLogger(SecondaryActivation.class);

    /** The acceptance for a retransmitted Create whose context was stored before the gateway restarted. */
    Optional<GtpMessage> repeatOf(PdnConnection connection, RequestedContext requested) {
        return connection
                .context(requested.nsapi())
                .filter(context -> connections.isRecovered(context)
                        && context.sgsn().equals(requested.sgsn().user()))
                .map(context -> accept(connection, context, null));
    }

    /** @param joining null for a dedicated context */
    CompletableFuture<GtpMessage> create(
            PdnConnection current,
            RequestedContext requested,
            PresentedTokens tokens,
            @Nullable JoinRequest joining,
            Deadline deadline) {
        AccessPoint accessPoint = accessPoints.get(current.access().apn());
        PdpContext asked = PdpContexts.asCreated(requested, false, connections.unusedTeid(), tokens);
        if (tokens.isEmpty() || joining != null) {
            FilterRules.check(asked.filters(), joining == null ? null : joining.address());
        }
        if (tokens.isEmpty() && joining == null) {
            PdpContexts.checkOneDefault(current, asked, Cause.CONTEXT_WITHOUT_TFT_ALREADY_ACTIVATED);
        }
        PdnConnection reporting = connections.nextRequest(current);
        PdnConnection connection =
                joining != null && joining.control() != null ? reporting : reporting.servedBy(requested.sgsn());
        Function<PdpContext, CompletableFuture<PdpContext>> save =
                context -> connections.save(connection.with(context)).thenApply(saved -> context);

        AtomicBoolean reported = new AtomicBoolean();
        CompletableFuture<PdpContext> created = gx.report(
                        connection, BearerEvent.Operation.ESTABLISHMENT, asked, tokens, deadline)
                .thenCompose(decision -> {
                    reported.set(true);
                    PdpContext limited = PdpContexts.limited(asked, decision, accessPoint);
                    return joining == null
                            ? save.apply(limited)
                            : members.admit(limited, joining, connection.session(), accessPoint, save);
                });
        Consumer<Throwable> undo = failure -> {
            if (reported.get() || PdpContexts.mayHaveReachedThePdf(failure)) {
                deactivation.undo(connection, asked);
            }
        };
        EndUserAddress address =
                joining != null && joining.byCommonType() ? EndUserAddress.common(joining.address()) : null;
        return Futures.onFailure(created, undo).thenApply(context -> {
            Logs.about(connection, log.atDebug()).log("Created secondary context {}", context.nsapi());
            return accept(connection, context, address);
        });
    }

    /** Creates a context that the network asked for. After a failure, {@link NetworkActivation} gives it up. */
    CompletableFuture<GtpMessage> createRequested(
            PdnConnection current, RequestedContext requested, CorrelationId correlation, Deadline deadline) {
        RequestedBearer bearer = current.requests()
                .find(correlation)
                .orElseThrow(() -> new GtpException(
                        Cause.INVALID_CORRELATION_ID, "no request has Correlation-ID " + correlation.value()));
        Decision decision = bearer.decision();
        boolean sameQos = decision.qos().equals(bearer.askedQos());
        // An acceptance cannot raise what was asked for. The Update that follows does.
        QosProfile accepted = QosLimits.lower(requested.qos(), decision.qos());
        PdpContext context = PdpContexts.asRequested(requested, false, connections.unusedTeid(), List.of())
                .governedBy(decision, sameQos ? accepted : QosLimits.follow(requested.qos(), decision.qos()))
                .requestedAs(bearer.bearer(), DecisionTft.filtersOf(decision, current.filtersBeside(bearer.bearer())));
        PdnConnection connection = connections.nextRequest(current).servedBy(requested.sgsn());
        Supplier<CompletableFuture<Void>> save = () -> connections.save(
                connection.with(context).with(connection.requests().without(bearer.bearer())));
        boolean asAsked = sameQos && context.filters().equals(bearer.filters());
        return gx.report(connection, BearerEvent.Operation.ESTABLISHMENT, context, PresentedTokens.NONE, deadline)
                .thenCompose(none -> asAsked ? save.get() : notifier.updatingOnceCreated(context, save))
                .thenApply(saved -> {
                    Logs.about(connection, log.atDebug())
                            .log("Created secondary context {} for the network", context.nsapi());

                    return accept(connection, context.withQos(accepted), null);
                });
    }

    private GtpMessage accept(PdnConnection connection, PdpContext context, @Nullable EndUserAddress address) {
        return PdpContexts.acceptance(gateway, connection, context, address)
                .toCreateResponse(connection.controlOf(context).sgsn().teid());
    }
}
