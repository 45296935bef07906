package org.imstier.gateway.control;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.monitor.Logs;
import org.imstier.common.net.IpAddress;
import org.imstier.gateway.apn.AccessPoint;
import org.imstier.gateway.apn.PdpAddresses;
import org.imstier.gateway.context.CommonId;
import org.imstier.gateway.context.NetworkRequests;
import org.imstier.gateway.context.PdnConnection;
import org.imstier.gateway.context.PdnConnections;
import org.imstier.gateway.context.PdpContext;
import org.imstier.gateway.policy.GxClient;
import org.imstier.gateway.policy.PresentedTokens;
import org.imstier.gateway.push.PushSettings;
import org.imstier.gateway.retention.AddressAllocator;
import org.imstier.gtp.codec.Cause;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.codec.Teid;
import org.imstier.gtp.element.EndUserAddress;
import org.imstier.gtp.element.ProtocolConfigurationOptions;
import org.imstier.gtp.path.Deadline;
import org.imstier.gtp.tft.FilterRules;
import org.imstier.gtp.tunnel.Acceptance;
import org.imstier.gtp.tunnel.BearerControl;
import org.imstier.gtp.tunnel.CreateRequest;
import org.imstier.gtp.tunnel.PushMethod;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gives a UE its addresses and their first context, once the PDF has agreed and the context is stored. */
record PrimaryActivation(
        IpAddress gateway,
        PdnConnections connections,
        AddressAllocator allocator,
        GxClient gx,
        MemberAdmission members,
        Deactivation deactivation,
        PushSettings push) {
    private static final Logger log = LoggerFactory.getLogger(PrimaryActivation.class);

    /**
     * @param retained the addresses that were kept for the UE
     * @param addressWithheld whether the response has address zero, and an Update is to bring the real one
     */
    record Created(PdnConnection connection, GtpMessage response, List<IpAddress> retained, boolean addressWithheld) {}

    /** Creates the connection, and on a failure undoes every step. The caller must be in the UE's mailbox. */
    CompletableFuture<Created> create(
            AccessPoint accessPoint, CreateRequest.Primary request, PresentedTokens tokens, Deadline deadline) {
        PdpContext asked = PdpContexts.asCreated(request.context(), true, connections.unusedTeid(), tokens);
        Teid teid = connections.unusedTeid();
        return allocator.allocate(accessPoint, request, teid).thenCompose(allocation -> {
            PdnConnection connection = new PdnConnection(
                    teid,
                    request.imsi(),
                    allocation.access(),
                    request.context().sgsn().control(Teid.NONE),
                    gx.newSession(),
                    0,
                    List.of(),
                    NetworkRequests.NOT_ALLOWED);
            AtomicBoolean opened = new AtomicBoolean();
            CompletableFuture<PdnConnection> created = connections.opening(connection.session(), () -> {
                FilterRules.check(
                        asked.filters(),
                        request.address().isCommon() ? allocation.access().address() : null);
                return gx.open(connection, request, asked, tokens, deadline).thenCompose(answer -> {
                    opened.set(true);
                    deadline.check();
                    PdnConnection agreed =
                            answer.networkBearers() ? connection.with(NetworkRequests.ALLOWED) : connection;
                    PdpContext limited = PdpContexts.limited(asked, answer.decision(), accessPoint);
                    return store(agreed, limited, request, tokens, accessPoint);
                });
            });
            Consumer<Throwable> undo = failure -> deactivation.undo(
                    connection,
                    opened.get() || PdpContexts.mayHaveReachedThePdf(failure),
                    !allocation.retained().isEmpty());
            return Futures.onFailure(created, undo).thenApply(stored -> {
                Logs.about(stored, log.atDebug()).log("Created primary context {}", asked.nsapi());
                boolean withheld = allocation.pushed()
                        && request.address().named().isEmpty()
                        && !request.address().isCommon()
                        && push.methodOf(stored.sgsn().address()) == PushMethod.UPDATE;
                GtpMessage response = accept(request, allocation.cause(), accessPoint, stored, withheld);
                return new Created(stored, response, allocation.retained(), withheld);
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
        JoinRequest joining = new JoinRequest(
                new CommonId(accessPoint.apn(), tokens.group()),
                connection.access().address(),
                true,
                null);
        return members.admit(context, joining, connection.session(), accessPoint, save);
    }

    /** Builds the acceptance. It has the bearer control mode only if the SGSN and the UE have offered one. */
    private GtpMessage accept(
            CreateRequest.Primary request,
            Cause cause,
            AccessPoint accessPoint,
            PdnConnection connection,
            boolean addressWithheld) {
        PdpContext context = connection.contexts().get(0);
        PdpAddresses access = connection.access();
        BearerControl mode = connection.requests().allowed() ? BearerControl.MS_AND_NETWORK : BearerControl.MS_ONLY;
        ProtocolConfigurationOptions options = ProtocolConfigurationOptions.ofPCscfs(accessPoint.pCscfs());
        EndUserAddress address = request.address().isCommon()
                ? EndUserAddress.common(access.address())
                : EndUserAddress.of(access.addresses());
        GtpMessage response = new Acceptance(
                        cause,
                        PdpContexts.gatewayEnds(gateway, connection, context),
                        context.chargingId(),
                        context.qos(),
                        addressWithheld ? address.zeroed() : address,
                        request.takesRequests() ? options.with(mode.toOption()) : options)
                .toCreateResponse(connection.sgsn().teid());
        return request.takesRequests() ? mode.addTo(response) : response;
    }
}
