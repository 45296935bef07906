package org.imstier.gateway.control;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.net.IpAddress;
import org.imstier.gateway.apn.Access;
import org.imstier.gateway.apn.AccessPoint;
import org.imstier.gateway.apn.AccessPoints;
import org.imstier.gateway.context.CommonId;
import org.imstier.gateway.context.Connections;
import org.imstier.gateway.context.NetworkRequests;
import org.imstier.gateway.context.PdnConnection;
import org.imstier.gateway.context.PdpContext;
import org.imstier.gateway.policy.GxClient;
import org.imstier.gateway.policy.PresentedTokens;
import org.imstier.gtp.codec.Cause;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.codec.Teid;
import org.imstier.gtp.element.EndUserAddress;
import org.imstier.gtp.element.ProtocolConfigurationOptions;
import org.imstier.gtp.tft.FilterRules;
import org.imstier.gtp.tunnel.Acceptance;
import org.imstier.gtp.tunnel.BearerControl;
import org.imstier.gtp.tunnel.CreateRequest;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gives a UE its addresses and their first context. It is accepted only when the PDF knows of it and it is stored. */
public final class PrimaryActivation {
    private static final Logger log = LoggerFactory.getLogger(PrimaryActivation.class);

    private final IpAddress gateway;
    private final Connections connections;
    private final AccessPoints accessPoints;
    private final GxClient gx;
    private final Members members;
    private final Consumer<PdnConnection> onCreated;

    public PrimaryActivation(
            IpAddress gateway,
            Connections connections,
            AccessPoints accessPoints,
            GxClient gx,
            Members members,
            Consumer<PdnConnection> onCreated) {
        this.gateway = gateway;
        this.connections = connections;
        this.accessPoints = accessPoints;
        this.gx = gx;
        this.members = members;
        this.onCreated = onCreated;
    }

    /** A failure undoes every step. It runs in the UE's turn. */
    CompletableFuture<GtpMessage> create(
            AccessPoint accessPoint, CreateRequest.Primary request, PresentedTokens tokens) {
        PdpContext asked = Contexts.asCreated(request.context(), true, connections.unusedTeid(), tokens);
        return accessPoint.addresses().allocate(request).thenCompose(grant -> {
            PdnConnection connection = new PdnConnection(
                    connections.unusedTeid(),
                    request.imsi(),
                    grant.access(),
                    request.context().sgsn().control(Teid.NONE),
                    gx.newSession(),
                    0,
                    List.of(),
                    NetworkRequests.NOT_ALLOWED);
            AtomicBoolean opened = new AtomicBoolean();
            CompletableFuture<PdnConnection> created = Futures.attempt(() -> {
                        FilterRules.check(
                                asked.filters(),
                                request.address().isCommon() ? grant.access().address() : null);
                        return gx.open(connection, request, asked, tokens);
                    })
                    .thenCompose(answer -> {
                        opened.set(true);
                        PdnConnection agreed =
                                answer.networkBearers() ? connection.with(NetworkRequests.ALLOWED) : connection;
                        return store(
                                agreed,
                                Contexts.limited(asked, answer.decision(), accessPoint),
                                request,
                                tokens,
                                accessPoint);
                    });
            return Futures.undoingOnFailure(
                            created,
                            failure -> undo(connection, opened.get() || Contexts.mayHaveReachedThePdf(failure)))
                    .thenApply(stored -> {
                        log.info("{}: created primary context {}", stored, asked.nsapi());
                        onCreated.accept(stored);
                        return accept(request, grant.cause(), accessPoint, stored);
                    });
        });
    }

    private CompletableFuture<PdnConnection> store(
            PdnConnection connection,
            PdpContext context,
            CreateRequest.Primary request,
            PresentedTokens tokens,
            AccessPoint accessPoint) {
        Function<PdpContext, CompletableFuture<PdnConnection>> save =
                ready -> connections.save(connection.with(ready)).thenApply(saved -> connection.with(ready));
        if (!request.address().isCommon()) {
            return save.apply(context);
        }
        Joining joining = new Joining(
                new CommonId(accessPoint.apn(), tokens.group()),
                connection.access().address(),
                true,
                null);
        return members.admit(context, joining, connection.session(), accessPoint, save);
    }

    /** Only an SGSN and a UE that have raised the question are told the bearer control mode. */
    private GtpMessage accept(
            CreateRequest.Primary request, Cause cause, AccessPoint accessPoint, PdnConnection connection) {
        PdpContext context = connection.contexts().get(0);
        Access access = connection.access();
        BearerControl mode = connection.requests().allowed() ? BearerControl.MS_AND_NETWORK : BearerControl.MS_ONLY;
        ProtocolConfigurationOptions options = ProtocolConfigurationOptions.ofPCscfs(accessPoint.pCscfs());
        GtpMessage response = new Acceptance(
                        cause,
                        Contexts.gatewayEnds(gateway, connection, context),
                        context.chargingId(),
                        context.qos(),
                        request.address().isCommon()
                                ? EndUserAddress.common(access.address())
                                : EndUserAddress.of(access.addresses()),
                        request.takesRequests() ? options.with(mode.toOption()) : options)
                .toCreateResponse(connection.sgsn().teid());
        return request.takesRequests() ? mode.addTo(response) : response;
    }

    private CompletableFuture<Void> undo(PdnConnection connection, boolean sessionMayBeOpen) {
        accessPoints.release(connection.access());
        if (sessionMayBeOpen) {
            Contexts.undoInBackground(
                    connection, gx.close(connection).thenCompose(closed -> connections.remove(connection)));
        }
        return Futures.done();
    }
}
