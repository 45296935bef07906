package org.imstier.gateway.control;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.net.IpAddress;
import org.imstier.diameter.gx.BearerEvent;
import org.imstier.diameter.gx.BearerId;
import org.imstier.gateway.apn.AccessPoint;
import org.imstier.gateway.apn.AccessPoints;
import org.imstier.gateway.context.Connections;
import org.imstier.gateway.context.PdnConnection;
import org.imstier.gateway.context.PdpContext;
import org.imstier.gateway.policy.GxClient;
import org.imstier.gateway.policy.PresentedTokens;
import org.imstier.gateway.policy.TokenScreen;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.codec.Teid;
import org.imstier.gtp.tunnel.RequestedContext;
import org.imstier.policy.binding.BindingMode;
import org.imstier.policy.binding.BindingRejectedException;
import org.imstier.policy.binding.RejectionCode;
import org.imstier.policy.decision.Decision;

/** Updates a context for the SGSN: its tunnel ends, its QoS, and the calls on it. A refusal changes nothing. */
public final class Modification {
    private final IpAddress gateway;
    private final Connections connections;
    private final AccessPoints accessPoints;
    private final TokenScreen screen;
    private final GxClient gx;

    public Modification(
            IpAddress gateway, Connections connections, AccessPoints accessPoints, TokenScreen screen, GxClient gx) {
        this.gateway = gateway;
        this.connections = connections;
        this.accessPoints = accessPoints;
        this.screen = screen;
        this.gx = gx;
    }

    CompletableFuture<GtpMessage> update(Teid teid, RequestedContext request) {
        return connections.inTurn(teid, connection -> update(connection, request));
    }

    private CompletableFuture<GtpMessage> update(PdnConnection current, RequestedContext request) {
        PdpContext before = current.require(request.nsapi());
        AccessPoint accessPoint = accessPoints.get(current.access().apn());
        PresentedTokens tokens = screen.screen(request);
        check(before, tokens);
        PdpContext changed = Contexts.asRequested(request, before.primary(), before.teid(), before.filters());
        BearerId requestedAs = before.requestedAs();
        // What the network has asked for keeps the network's filters.
        PdpContext asked = requestedAs == null ? changed : changed.requestedAs(requestedAs, before.filters());

        // Without tokens there is nothing to ask: the decision that the context has still holds.
        PdnConnection connection =
                (tokens.isEmpty() ? current : connections.nextRequest(current)).servedBy(request.sgsn());
        CompletableFuture<Optional<Decision>> decision = tokens.isEmpty()
                ? completedFuture(Optional.ofNullable(before.decision()))
                : gx.report(connection, BearerEvent.Operation.MODIFICATION, asked, tokens);
        return decision.thenCompose(governing -> {
            PdpContext context = Contexts.limited(asked, governing, accessPoint);
            Contexts.checkOneDefault(connection, context);
            return connections
                    .save(connection.with(context))
                    .thenApply(saved -> Contexts.acceptance(gateway, connection, context)
                            .toUpdateResponse(connection.sgsn().teid()));
        });
    }

    private static void check(PdpContext context, PresentedTokens tokens) {
        if (context.primary()) {
            TokenScreen.refuseOnPrimary(tokens);
        }
        if (context.decision() != null
                && context.requestedAs() == null
                && tokens.isEmpty()
                && tokens.mode() == BindingMode.REPLACE) {
            throw new BindingRejectedException(
                    RejectionCode.MISSING_BINDING_INFORMATION, "the new TFT of an authorized context has no token");
        }
    }
}
