package org.imstier.gateway.control;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.id.Imsi;
import org.imstier.common.id.Nsapi;
import org.imstier.common.net.IpAddress;
import org.imstier.gateway.apn.AccessPoint;
import org.imstier.gateway.apn.AccessPoints;
import org.imstier.gateway.context.CommonId;
import org.imstier.gateway.context.ControlTunnel;
import org.imstier.gateway.context.PdnConnection;
import org.imstier.gateway.context.PdnConnections;
import org.imstier.gateway.context.PdpContext;
import org.imstier.gateway.policy.PresentedTokens;
import org.imstier.gateway.policy.TokenPrecheck;
import org.imstier.gtp.codec.Cause;
import org.imstier.gtp.codec.GtpException;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.codec.IeType;
import org.imstier.gtp.codec.Teid;
import org.imstier.gtp.element.EndUserAddress;
import org.imstier.gtp.path.Deadline;
import org.imstier.gtp.tunnel.CorrelationId;
import org.imstier.gtp.tunnel.CreateRequest;
import org.imstier.gtp.tunnel.RequestedContext;
import org.jspecify.annotations.Nullable;

/** Hands each Create PDP Context Request to the procedure that its PDP type and its tokens call for. */
record Activation(
        PdnConnections connections,
        AccessPoints accessPoints,
        TokenPrecheck precheck,
        PrimaryActivation primaries,
        SecondaryActivation secondaries,
        Deactivation deactivation,
        PostActivation postActivation) {

    CompletableFuture<GtpMessage> create(Teid teid, CreateRequest request, Deadline deadline) {
        if (request instanceof CreateRequest.Secondary secondary) {
            return connections.inMailbox(teid, connection -> {
                Optional<GtpMessage> repeat = secondaries.repeatOf(connection, secondary.context());
                return repeat.isPresent()
                        ? completedFuture(repeat.get())
                        : createLinked(connection, secondary, deadline)
                                .thenCompose(response -> keepIfInTime(connection.imsi(), request, deadline)
                                        .thenApply(kept -> response));
            });
        }
        CreateRequest.Primary primary = (CreateRequest.Primary) request;
        AccessPoint accessPoint = accessPoints.get(primary.apn());
        PresentedTokens tokens = precheck.precheck(primary.context());
        boolean holdsAddress =
                primary.address().isCommon() && !primary.address().named().isEmpty();
        if (!holdsAddress && !(primary.address().isCommon() && tokens.group() != null)) {
            TokenPrecheck.refuseOnPrimary(tokens);
        }
        if (primary.context().sgsn().controlTeid() == null) {
            throw new GtpException(Cause.MANDATORY_IE_MISSING, IeType.TEID_CONTROL_PLANE + " is missing");
        }
        return connections.inMailbox(primary.imsi(), () -> {
            deadline.check();
            return dropStale(teid, primary)
                    .thenCompose(dropped -> holdsAddress
                            ? createAtHeldAddress(primary, tokens, deadline)
                            : createPrimary(accessPoint, primary, tokens, deadline));
        });
    }

    private CompletableFuture<GtpMessage> createPrimary(
            AccessPoint accessPoint, CreateRequest.Primary request, PresentedTokens tokens, Deadline deadline) {
        return primaries
                .create(accessPoint, request, tokens, deadline)
                .thenCompose(created -> keepIfInTime(request.imsi(), request, deadline)
                        .thenApply(kept -> {
                            if (kept) {
                                postActivation.onAccepted(created);
                            }
                            return created.response();
                        }));
    }

    /** Keeps a new context if its deadline is met. Otherwise the SGSN has had a rejection, so it is removed. */
    private CompletableFuture<Boolean> keepIfInTime(Imsi imsi, CreateRequest request, Deadline deadline) {
        Nsapi nsapi = request.context().nsapi();
        return deadline.meet()
                ? completedFuture(true)
                : deactivation
                        .discard(connections.byContext(imsi, nsapi).orElseThrow(), nsapi)
                        .thenApply(discarded -> false);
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

    private CompletableFuture<GtpMessage> createLinked(
            PdnConnection connection, CreateRequest.Secondary request, Deadline deadline) {
        RequestedContext requested = request.context();
        connection.require(request.linked());
        if (connections.byContext(connection.imsi(), requested.nsapi()).isPresent()) {
            throw nsapiInUse(requested.nsapi());
        }
        CorrelationId correlation = request.correlation();
        if (correlation != null) {
            return secondaries.createRequested(connection, requested, correlation, deadline);
        }
        PresentedTokens tokens = precheck.precheck(requested);
        Optional<EndUserAddress> common = Optional.ofNullable(request.address()).filter(EndUserAddress::isCommon);
        IpAddress address = common.map(asked -> heldAddress(connection, asked))
                .orElse(connection.access().address());
        return secondaries.create(
                connection,
                requested,
                tokens,
                joining(connection, tokens, common.isPresent(), address, null),
                deadline);
    }

    /** Joins a common context with an address that the UE holds, over a control tunnel of its own. */
    private CompletableFuture<GtpMessage> createAtHeldAddress(
            CreateRequest.Primary request, PresentedTokens tokens, Deadline deadline) {
        IpAddress named = request.address().named().get(0);
        PdnConnection connection = connections
                .byAddress(request.apn(), named)
                .filter(holder -> holder.imsi().equals(request.imsi()))
                .orElseThrow(() -> notHeld(named));
        ControlTunnel control = new ControlTunnel(
                connections.unusedTeid(), request.context().sgsn().control(Teid.NONE));
        JoinRequest joining = joining(connection, tokens, true, named, control);
        return secondaries
                .create(connection, request.context(), tokens, joining, deadline)
                .thenCompose(response ->
                        keepIfInTime(request.imsi(), request, deadline).thenApply(kept -> response));
    }

    /** The common context to join; null for none. A token's type decides, and without one the PDP type. */
    private static @Nullable JoinRequest joining(
            PdnConnection connection,
            PresentedTokens tokens,
            boolean byCommonType,
            IpAddress address,
            @Nullable ControlTunnel control) {
        boolean joins = tokens.isEmpty() ? byCommonType : tokens.group() != null;
        return joins
                ? new JoinRequest(
                        new CommonId(connection.access().apn(), tokens.group()), address, byCommonType, control)
                : null;
    }

    private static IpAddress heldAddress(PdnConnection connection, EndUserAddress asked) {
        Optional<IpAddress> named = asked.named().stream().findFirst();
        return named.or(() -> connection.access().addresses().stream()
                        .filter(own -> own.isV4() == asked.asksForIpv4())
                        .findFirst())
                .filter(address -> connection.access().find(address).isPresent())
                .orElseThrow(() -> notHeld(named.map(Object::toString).orElse("an address of that family")));
    }

    private static GtpException notHeld(Object address) {
        return new GtpException(Cause.UNKNOWN_PDP_ADDRESS_OR_TYPE, "the UE does not hold " + address);
    }

    private static GtpException nsapiInUse(Nsapi nsapi) {
        return new GtpException(Cause.MANDATORY_IE_INCORRECT, "NSAPI " + nsapi + " is in use");
    }
}
